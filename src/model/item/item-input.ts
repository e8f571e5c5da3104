import { FIELD_NAMES, type FieldWith, fieldsWhere, type InputOf, rulesOf } from './fields.ts';
import { KINDS, type Kind } from './item.ts';

export const TIME_FIELDS = ['date', 'time', 'duration', 'endTime', 'endDate', 'zone', 'endZone'] as const;
export const REPEAT_FIELDS = ['repeat', 'every', 'on', 'until', 'count', 'rrule'] as const;

/** The names by which the fields other than the times and the rule are typed. */
export const FIELD_INPUTS = [...new Set(FIELD_NAMES.flatMap((field) => rulesOf(field).input ?? []))];
type RepeatableInput = InputOf<FieldWith<{ repeatable: true }>>;

/** Values as they were typed. Undefined or an empty list leaves a field as it is, or at its default; null clears it. */
type Typed<Name extends string> = {
  readonly [N in Name]?: (N extends RepeatableInput ? readonly string[] : string) | null | undefined;
};

export type TimeInput = Typed<(typeof TIME_FIELDS)[number]>;
export type RepeatInput = Typed<(typeof REPEAT_FIELDS)[number]>;

/** What a user says of an item, in scheduling it or changing it. The names are those of the flags. */
export interface ItemInput extends TimeInput, RepeatInput, Typed<InputOf | 'dates' | 'onHoliday'> {
  readonly anyRoom?: boolean | undefined;
}

export const ITEM_FIELDS: readonly (keyof ItemInput)[] = [
  ...TIME_FIELDS,
  ...FIELD_INPUTS,
  'anyRoom',
  ...REPEAT_FIELDS,
  'dates',
  'onHoliday',
];

export function isRepeatable(name: string): boolean {
  return fieldsWhere(({ input, repeatable }) => input === name && repeatable).length > 0;
}

/** The kinds of item for which this can be typed. */
export function kindsTaking(name: InputOf): Kind[] {
  return fieldsWhere(({ input }) => input === name).flatMap((field) => rulesOf(field).kinds ?? KINDS);
}

/** Whether the input sets or clears any of these fields. */
export function mentions(input: ItemInput, fields: readonly (keyof ItemInput)[]): boolean {
  return fields.some((field) => {
    const value = input[field];
    return value !== undefined && value !== false && !(Array.isArray(value) && value.length === 0);
  });
}
