/** As it was typed. Undefined leaves a field as it is, or at its default; null clears it. */
type Field = string | null | undefined;

export interface TimeInput {
  readonly date?: Field;
  readonly time?: Field;
  readonly duration?: Field;
  readonly endTime?: Field;
  readonly endDate?: Field;
  readonly zone?: Field;
}

export interface RepeatInput {
  readonly repeat?: Field;
  readonly every?: Field;
  readonly on?: Field;
  readonly until?: Field;
  readonly count?: Field;
  readonly rrule?: Field;
}

/** What a user says of an item, in scheduling it or changing it. The names are those of the flags. */
export interface ItemInput extends TimeInput, RepeatInput {
  readonly title?: Field;
  readonly location?: Field;
  readonly room?: Field;
  readonly anyRoom?: boolean | undefined;
  readonly attendees?: Field;
  readonly category?: Field;
  readonly priority?: Field;
  readonly security?: Field;
  readonly status?: Field;
  /** `busy` or `free`. */
  readonly showAs?: Field;
  readonly details?: Field;
  readonly parent?: Field;
  /** An empty list says nothing. */
  readonly remind?: readonly string[] | null | undefined;
}

export const TIME_FIELDS = ['date', 'time', 'duration', 'endTime', 'endDate', 'zone'] as const;
export const REPEAT_FIELDS = ['repeat', 'every', 'on', 'until', 'count', 'rrule'] as const;
// biome-ignore format: a table
export const ITEM_FIELDS: readonly (keyof ItemInput)[] = [
  'title', ...TIME_FIELDS, ...REPEAT_FIELDS, 'location', 'room', 'anyRoom', 'attendees', 'category', 'priority',
  'security', 'status', 'showAs', 'details', 'parent', 'remind',
];

/** Whether the input sets or clears any of these fields. */
export function mentions(input: ItemInput, fields: readonly (keyof ItemInput)[]): boolean {
  return fields.some((field) => {
    const value = input[field];
    return value !== undefined && value !== false && !(Array.isArray(value) && value.length === 0);
  });
}
