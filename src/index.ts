// The library. Every name here is a promise that later releases keep, so add to it with care.
export type { ItemJson, OccurrenceJson } from './format/occurrence/occurrence-json.ts';
export { Caltool, type CaltoolOptions, type ImportJson, type ListQuery } from './library.ts';
export { Failure } from './model/failure.ts';
export { PreconditionViolation, type Violation } from './model/violation.ts';
