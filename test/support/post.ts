import { readFiles } from '../../src/interchange/files/read-files.ts';
import { messageText } from '../../src/interchange/mail/write-message.ts';
import { planStep } from '../../src/model/history/plan-step.ts';
import { itemId } from '../../src/model/item/item-id.ts';
import { owedMessages } from '../../src/model/meetings/mail/outgoing.ts';
import { importItems } from '../../src/model/transfer/import-items.ts';
import { Violations } from '../../src/model/violation.ts';
import { vcalendar, vevent } from './ics.ts';
import { office } from './office.ts';

/** The meeting that olga, who is outside, organises: Thursday 4 March at 10:00 in Berlin. */
const UID = 'budget@example.org';
export const ID = itemId(UID);

const USUAL = [
  `UID:${UID}`,
  'DTSTAMP:20270220T100000Z',
  'SEQUENCE:0',
  'SUMMARY:Budget',
  'DTSTART:20270304T090000Z',
  'DURATION:PT1H',
  'ORGANIZER;CN=Olga:mailto:olga@example.org',
  'ATTENDEE;PARTSTAT=NEEDS-ACTION;RSVP=TRUE:mailto:ann@example.org',
];
const nameOf = (line: string) => line.split(/[:;]/)[0];

/** An entry of it, with these lines in the place of the usual ones. A bare name leaves that property out. */
export const budget = (...lines: string[]) =>
  vevent(
    ...USUAL.filter((usual) => !lines.some((line) => nameOf(line) === nameOf(usual))),
    ...lines.filter((line) => line.includes(':')),
  );
export const itip = (method: string, ...entries: string[]) => vcalendar(`METHOD:${method}`, ...entries);

export const email = (from: string, calendar: string) =>
  [
    `From: ${from}`,
    'To: ann@example.org',
    'Subject: Budget',
    'MIME-Version: 1.0',
    `Content-Type: text/calendar; charset=utf-8; method=${/^METHOD:(\w+)/m.exec(calendar)?.[1] ?? 'PUBLISH'}`,
    '',
    calendar,
  ].join('\r\n');

/** The office, with importing, undoing, and a look at the messages that its changes owe. */
export async function post(options = {}) {
  const cal = await office(options);
  let seen = 0;
  /** The messages of all changes since the last call. `lines` are those of the iCalendar object, unfolded. */
  const mailed = async () => {
    const { directory } = await cal.workspace();
    const messages = [];
    for (const { number } of (await cal.store.history()).filter((entry) => entry.number > seen)) {
      messages.push(...owedMessages(directory, await cal.store.codec(), await cal.store.changeSet(number)));
      seen = number;
    }
    return messages.map((message) => {
      const text = messageText(message);
      const lines = text
        .replace(/\r\n /g, '')
        .replace(/BEGIN:VTIMEZONE.*END:VTIMEZONE/s, '')
        .split('\r\n');
      const to = message.to.map((person) => person.email.replace('@example.org', '')).join();
      const sequences = lines.flatMap((line) => /^SEQUENCE:(.*)/.exec(line)?.[1] ?? []).join();
      return { text, lines, to, from: message.from.email, head: `${message.method} ${sequences} ${to}` };
    });
  };
  /** Gives what became of the items: "updated", or the reason for a skip. */
  const receive = async (
    content: string | Uint8Array,
    { user = 'ann', calendar = undefined, format = undefined } = {},
  ) => {
    const violations = new Violations();
    const file = { name: 'message', isFound: false, content: () => Buffer.from(content) };
    const reading = await readFiles([file], { ...(await cal.workspace()), format }, violations);
    violations.check();
    const result = await cal.as(user).plan(importItems, { reading, name: file.name, calendar });
    const changes = ['added', 'updated', 'unchanged'].flatMap((change) => Array(result[change]).fill(change));
    return [...changes, ...result.skipped.map(({ reason }) => reason)].join();
  };
  /** "REQUEST 0 olga": the method, the SEQUENCE of each entry, and who gets it. */
  const heads = async () => (await mailed()).map(({ head }) => head);
  const step = (direction: 'undo' | 'redo') => cal.ann.plan(planStep, direction);
  return { ...cal, mailed, heads, receive, step };
}
