import { REMINDER_KINDS, type Reminder, type ReminderKind } from '../item/item.ts';
import { MINUTE } from '../time/wall-time.ts';
import type { Report } from '../violation.ts';
import { listed, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { parseMinutes } from './duration.ts';

const MINUTES_A_DAY = 1440;
const LONGEST_NOTICE = 366 * MINUTES_A_DAY;

/** A reminder as it is typed. Null: the kind is left to the option `reminder-kind`. */
export interface ReminderSpec {
  readonly minutes: number;
  readonly kind: ReminderKind | null;
}

function readSpec(text: string, report: Report): ReminderSpec | null {
  const invalid = (why: string): null => report('reminder-invalid', `${quoted(text)} is not a reminder: ${why}.`);
  const [, lead = '', name] = /^(.*?)(?:\s*before)?(?::\s*([a-z]*))?$/s.exec(text.toLowerCase()) ?? [];
  const minutes = parseMinutes(lead);
  const kind = name === undefined ? null : REMINDER_KINDS.find((known) => known === name);
  if (minutes === null) return invalid('write how long before, as 15m or 1d:email');
  if (minutes > LONGEST_NOTICE) return invalid('it can come a year before at most');
  if (kind === undefined) return invalid(`its kind is ${listed(REMINDER_KINDS, 'or')}`);
  return { minutes: Math.round(minutes), kind };
}

/** "15m,1d:email"; "none" is none. Reports `reminder-invalid`. */
export function readReminderSpecs(text: string, report: Report): ReminderSpec[] | null {
  if (text.trim().toLowerCase() === 'none') return [];
  const specs = text.split(',').map((part) => readSpec(part.trim(), report));
  return specs.every((spec) => spec !== null) ? specs : null;
}

/** The reminders of the values of `remind`, each once. A task's count back from when it is due. */
export function readReminders(
  { options, user }: Pick<Workspace, 'options' | 'user'>,
  texts: readonly string[],
  isTask: boolean,
  report: Report,
): Reminder[] {
  const reminders = new Map<string, Reminder>();
  const lists = texts.map((text) => readReminderSpecs(text, report));
  const specs = lists.flatMap((list) => list ?? []);
  if (specs.length > 0 && lists.some((list) => list?.length === 0))
    report('reminder-invalid', 'Give reminders or "none", not both.');
  for (const spec of specs) {
    const { minutes } = spec;
    const kind = spec.kind ?? options['reminder-kind'];
    // Whole days go by the wall clock, so that a clock change does not move them.
    const days = minutes % MINUTES_A_DAY === 0 ? minutes / MINUTES_A_DAY : 0;
    const offset = { days: 0 - days, seconds: (days * MINUTES_A_DAY - minutes) * MINUTE };
    const recipient = kind === 'email' ? user.email : null;
    reminders.set(`${minutes} ${kind}`, { kind, trigger: { from: isTask ? 'end' : 'start', offset }, recipient });
  }
  return [...reminders.values()];
}
