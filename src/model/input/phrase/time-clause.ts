import { numberNamed, parseMinutes } from '../duration.ts';
import { type Facts, type Setting, WEEKDAY } from './facts.ts';

/** A time wherever it stands, even if it is a wrong one such as 25:00. */
const PLAINLY_A_TIME =
  /^(?:\d\d?(?::\d\d){1,2}|\d\d?h\d\d|0\d{3}|\d\d?(?:[:.]?\d\d)? ?[ap]\.?m\.?|\d\d? o['’]?clock|(?:12 )?noon|midday|midnight)$/;
/** A time only where one is expected. */
const PERHAPS_A_TIME = /^(?:\d\d?(?:\.\d\d)?|[01]\d[0-5]\d|2[0-3][0-5]\d)$/;
/** Before a day, "10.30" is a time, where "1.12" is more likely a version. */
const ROUND_TIME = /^\d\d?\.(?:00|15|30|45)$/;
const DAY_WORD = new RegExp(`^(?:on |next |this )?(?:today|tomorrow|${WEEKDAY})\\b`);
const RANGE = / ?[-–] ?| (?:to|until|till|and) /;

/** The abbreviations that name one region. Intl would take EST for a zone without summer time. */
const ZONES: readonly (readonly [RegExp, string])[] = [
  [/^E[SD]?T$/i, 'America/New_York'],
  [/^M[SD]T$/i, 'America/Denver'],
  [/^P[SD]T$|^PT$/i, 'America/Los_Angeles'],
  [/^CES?T$/i, 'Europe/Paris'],
  [/^(UTC|GMT)$/i, 'UTC'],
];
const AREA_AND_CITY = /^(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)\/\S+$/i;

const isTime = (words: string, expected: boolean): boolean =>
  PLAINLY_A_TIME.test(words) || (expected && PERHAPS_A_TIME.test(words));

/** "half past 3" as 3:30, and "seven" as 7. */
function inDigits(words: string): string {
  const [, part, hourWord = '', half = ''] =
    /^(?:(half past|(?:a )?quarter (?:past|to)) )?([a-z]{3,}|\d\d?)( ?[ap]m| o['’]?clock)?$/.exec(words) ?? [];
  const hour = numberNamed(hourWord);
  if (hour === null || (!part && /\d/.test(hourWord))) return words;
  if (!part) return `${hour}${half}`;
  return part.endsWith('to') ? `${hour - 1 || 12}:45${half}` : `${hour}:${part.startsWith('half') ? 30 : 15}${half}`;
}

/** "at 3", "12:30", "2-3pm", "from 9 to 11", "until 17:00", "by 5pm". */
export function timeClause(words: string, { after, following }: Setting): Facts | null {
  const [, lead = '', rest = ''] =
    /^(?:(due at|(?:at )?around|at|@|from|between|by|due|until|till|to|[-–]) )?(.+)$/.exec(
      words.replace(/^@(?=\d)/, '@ '),
    ) ?? [];
  const followsDay = after?.date !== undefined || after?.repeat !== undefined || after?.dayPart !== undefined;
  const time = inDigits(rest);
  if (/^(until|till|to|[-–])$/.test(lead)) {
    const isEnd = /^(until|till)$/.test(lead) || after !== null;
    return isEnd && isTime(time, after !== null) ? { endTime: time } : null;
  }
  const isLast = /^($|[#!@]|(at|for|with|every)\b)/.test(following);
  const hasDayPart = /^(tonight|(in the|this|at) (morning|afternoon|evening|night))/.test(following);
  const leadsDay = ROUND_TIME.test(time) && DAY_WORD.test(following);
  const isIntroduced = /at$|@/.test(lead) || (lead.endsWith('around') && (followsDay || isLast));
  const expected = isIntroduced || hasDayPart || leadsDay || (followsDay && (isLast || time.length > 2));
  const meant = expected ? time.replace(/(?<=\d)-?ish$/, '').replace(/(?<=^\d\d?(?::\d\d)?[ap])$/, 'm') : time;
  if (isTime(meant, expected)) {
    if (after?.endDate !== undefined && after.date === undefined) return { endTime: meant };
    return { time: meant, ...(/^(due|by)/.test(lead) && { kind: 'task' }) };
  }
  const [from = '', to = '', more] = rest.split(RANGE);
  if (more !== undefined || !isTime(from, true) || !isTime(to, true) || / and /.test(rest) !== (lead === 'between'))
    return null;
  return lead !== '' || followsDay || isTime(from, false) || isTime(to, false) ? { time: from, endTime: to } : null;
}

/** A zone, right after a time. `typed` has its letter case. */
export function zoneClause(typed: string, { after }: Setting): Facts | null {
  if (after?.time === undefined && after?.endTime === undefined) return null;
  const zone = AREA_AND_CITY.test(typed) ? typed : ZONES.find(([pattern]) => pattern.test(typed))?.[1];
  return zone === undefined ? null : { zone };
}

/** "for 45m", "for 3 days", "for 6 months", "remind me 15m before"; after a time, "45m" alone. */
export function lengthClause(words: string, { after }: Setting): Facts | null {
  const [, remind] = /^remind(?:er| me)? (.+?)(?: before)?$/.exec(words) ?? [];
  if (remind && /\D/.test(remind) && parseMinutes(remind.replace(/:[a-z]+$/, '')) !== null) return { remind };
  const [, lead, length = ''] = /^(for )?(.+)$/.exec(words.replace(/^\((.+)\)$/, '$1')) ?? [];
  if (!lead && after?.time === undefined) return null;
  if (/^(\d+|[a-z]+) (weeks?|months?|years?)$/.test(length) && numberNamed(length.split(' ')[0] ?? ''))
    return { span: length };
  // "Dinner for 4" is not four minutes long.
  if (!/[a-z]/.test(length) || / and$/.test(length) || parseMinutes(length) === null) return null;
  return /^\w+ ?d(ays?)?$/.test(length) ? { span: length } : { length };
}
