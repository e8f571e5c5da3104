import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';

const fileOf = (name: string) => new URL(`pinned/${name}.txt`, import.meta.url);

/** What the releases have offered, one fact a line. */
export function pinned(name: string) {
  return existsSync(fileOf(name)) ? readFileSync(fileOf(name), 'utf8').split('\n').filter(Boolean) : [];
}

/** The promised facts that are not among the present ones. */
export function broken(promised: string[], present: Iterable<string>) {
  const holding = new Set(present);
  return promised.filter((fact) => !holding.has(fact));
}

/**
 * Fails if a pinned fact is no longer among the present ones; a new one is welcome. With PIN_RELEASE set
 * (`npm run pin`), the facts to pin are added to the file first. Nothing is ever taken out of it.
 */
export function expectKept(name: string, present: string[], toPin = present) {
  if (process.env.PIN_RELEASE)
    writeFileSync(fileOf(name), `${[...new Set([...pinned(name), ...toPin])].sort().join('\n')}\n`);
  expect(pinned(name)).not.toEqual([]);
  expect(broken(pinned(name), present)).toEqual([]);
}

/** Each path in a JSON value with its type, as `.days[].date string`. A null says only that its key is there. */
export function shapeOf(value: unknown, path = ''): string[] {
  if (value === null) return [];
  if (Array.isArray(value)) return [`${path || '.'} array`, ...value.flatMap((each) => shapeOf(each, `${path}[]`))];
  if (typeof value !== 'object') return [`${path || '.'} ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => [`${path}.${key}`, ...shapeOf(inner, `${path}.${key}`)]);
}

/** The same, as facts about a command or a route. */
export const shapeFacts = (subject: string, value: unknown) => shapeOf(value).map((fact) => `${subject}: ${fact}`);
