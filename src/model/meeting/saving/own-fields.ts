import type { Entry } from '../../item/item.ts';

/** What is each attendee's own in their copy of a meeting, besides their answer. */
export type OwnFields = Pick<Entry, 'categories' | 'reminders' | 'transparent' | 'markedBusy'>;

export function ownFields({ categories, reminders, transparent, markedBusy }: OwnFields): OwnFields {
  return { categories, reminders, transparent, markedBusy };
}

/** What the organiser alone decides, but for times and people, with the words for it. */
export const ORGANIZERS_FIELDS = {
  title: 'title',
  location: 'location',
  room: 'room',
  details: 'details',
  security: 'security',
  priority: 'priority',
  status: 'status',
} as const satisfies Partial<Record<keyof Entry, string>>;

export const RULE_FIELDS = ['rules', 'exceptRules', 'extraDates'] as const;
