import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EXPORT_FORMATS } from '../../../src/app/disk/export-writer.ts';
import { run } from '../../../src/commands/runtime/run.ts';
import { COLUMNS, TEMPLATE_FIELDS } from '../../../src/model/agenda/list-shape.ts';
import { visibleItem } from '../../../src/model/agenda/visible-item.ts';
import { itemId } from '../../../src/model/item/item-id.ts';
import { component, vcalendar } from '../../support/ics.ts';
import { office } from '../../support/office.ts';

/** Runs a command line in this process, as on a terminal or in a pipe. Gives all that it printed. */
async function printed(home: string, line: string, onTerminal: boolean) {
  let text = '';
  const stream = { columns: 200, rows: 60 };
  const host = {
    env: { CALTOOL_HOME: home, CALTOOL_USER: 'zoe', CALTOOL_NOW: '2027-03-01T08:00', TZ: 'UTC', NO_COLOR: '1' },
    cwd: home,
    platform: process.platform,
    stdout: stream,
    stderr: stream,
    write: (_: number, data) => {
      text += Buffer.from(data).toString();
    },
    isTerminal: (descriptor: number) => onTerminal && descriptor === 1,
    now: Date.now,
    setLocalZone: () => {},
  };
  const { status } = await run(host, line.split(' '));
  expect(status, `${line}\n${text}`).toBeLessThan(2);
  return text;
}

const LEVELS = {
  public: ['CLASS:PUBLIC'],
  'title-only': ['CLASS:CONFIDENTIAL', 'X-CALTOOL-SECURITY:title-only'],
  confidential: ['CLASS:CONFIDENTIAL'],
  private: ['CLASS:PRIVATE', 'X-CALTOOL-SECURITY:private'],
};
const level = fc.constantFrom(...Object.keys(LEVELS));
const item = fc.record({
  kind: fc.constantFrom('appointment', 'meeting', 'task', 'event'),
  day: fc.integer({ min: 1, max: 3 }),
  hour: fc.integer({ min: 10, max: 13 }),
  level,
  /** Of the second occurrence, if it repeats. */
  second: fc.option(level, { freq: 2 }),
  inRoom: fc.boolean(),
});

/** An item of bob's, in which every text that zoe may not see holds `secret`. */
function itemText({ kind, day, hour, level: first, second, inRoom }, number: number, secret: string, group: string) {
  const isOpen = first === 'public' || second === 'public';
  const time = (name: string, later = 0) =>
    kind === 'event' ? `${name};VALUE=DATE:2027030${day + later}` : `${name}:2027030${day + later}T${hour}0000Z`;
  const entry = (security: string, ...lines: string[]) => {
    const word = security === 'public' ? 'open' : secret;
    const people = [`ORGANIZER;CN=${word}:mailto:bob@example.org`, `ATTENDEE;CN=${word}:mailto:${word}@example.com`];
    return component(
      kind === 'task' ? 'VTODO' : 'VEVENT',
      `UID:${isOpen ? 'open' : secret}-${number}`,
      `SUMMARY:${security === 'title-only' && kind !== 'event' ? 'titled' : word}`,
      ...['LOCATION', 'DESCRIPTION', 'CATEGORIES', 'COMMENT', 'X-NOTE', 'X-CALTOOL-NOTE'].map(
        (name) => `${name}:${word}`,
      ),
      ...(kind === 'meeting' ? [...people, `X-CALTOOL-GROUPS:${group}`] : []),
      ...(inRoom && kind !== 'task' ? ['X-CALTOOL-ROOM:Nook/2'] : []),
      ...(kind === 'appointment' || kind === 'meeting' ? ['DURATION:PT90M'] : []),
      ...LEVELS[security],
      ...lines,
      component('VALARM', 'ACTION:DISPLAY', 'TRIGGER:-PT5M', `DESCRIPTION:${word}`),
    );
  };
  if (!second) return vcalendar(entry(first, time(kind === 'task' ? 'DUE' : 'DTSTART')));
  return vcalendar(
    entry(first, time('DTSTART'), 'RRULE:FREQ=DAILY;COUNT=3'),
    entry(second, time('RECURRENCE-ID', 1), time('DTSTART', 1)),
  );
}

const SEARCH = 'schedule meeting Sync --attendees bob --from 2027-03-01 --to 2027-03-03 --dry-run';
const VIEWS = [
  ...[
    'agenda',
    'day',
    'week',
    'week --layout lists',
    'month',
    'year',
    'list tasks',
    'list invitations',
    'free',
    'conflicts',
    'now',
  ],
  `list --cancelled --columns ${COLUMNS.join()}`,
  `list --template ${TEMPLATE_FIELDS.map((field) => `{${field}}`).join('|')}`,
  ...['match', 'category', 'not-category', 'location', 'attendee'].map((flag) => `list --${flag} apple`),
  ...['title', 'location', 'category'].map((field) => `list --sort ${field}`),
  `item ${itemId('apple-0')}`,
];
const LINES = [
  ...VIEWS.map((view) => `view ${view} --of bob`),
  ...['design', 'Nook'].flatMap((of) => [`view list --of ${of}`, `find apple --of ${of}`, `view free --of ${of}`]),
  ...['apple', 'titled', 'e'].map((word) => `find ${word} --of bob`),
  ...EXPORT_FORMATS.map((format) => `file export --format ${format} --of bob`),
  `view item ${itemId('apple-0')}`,
  `edit delete ${itemId('apple-0')}`,
  ...['day', 'week', 'month', 'year'].map((page) => `file print ${page} --output - --of bob`),
  'admin room find nook',
  `${SEARCH} --over-optional --any-room`,
  `${SEARCH} --duration 8h`,
  `${SEARCH} --room Nook --pick 2027-03-01T11:00Z`,
  'schedule meeting Sync --attendees bob --date 2027-03-02 --time 11:00 --room Nook --dry-run',
];

test('nothing that another user is shown depends on the text of a hidden field', async () => {
  const { home, store, zoe } = await office({ zone: 'UTC' });
  const { directory } = await zoe.workspace();
  const calendar = { owner: 'bob', name: 'personal' };
  const folder = join(home, 'calendars/bob/personal');
  const shownWith = async (items, secret: string, style: number) => {
    for (const name of readdirSync(folder).filter((one) => one.endsWith('.ics'))) rmSync(join(folder, name));
    for (const [number, one] of items.entries()) {
      writeFileSync(join(folder, `${secret}-${number}.ics`), itemText(one, number, secret, directory.groups[0].key));
    }
    const texts: string[] = [];
    for (const line of LINES)
      texts.push(`${line}\n${await printed(home, style === 2 ? `${line} --json` : line, style === 0)}`);
    // A meeting that is only previewed has a new UID each time.
    const all = texts.map((text) =>
      text.includes('--dry-run') ? text.replace(/meeting \w{4}$|"(u?id|ref)": ?"[\w-]+"/gm, '') : text,
    );
    const codec = await store.codec();
    for (const { item: whole } of await store.itemsById([calendar], '')) {
      const seen = visibleItem(directory, 'zoe', 'bob', whole);
      expect(seen ? Buffer.from(codec.write(seen)).toString() : '').not.toContain(secret);
    }
    return all;
  };
  let everything = '';
  await fc.assert(
    fc.asyncProperty(fc.array(item, { minLength: 4, maxLength: 8 }), fc.nat(2), async (items, style) => {
      const shown = await shownWith(items, 'apple', style);
      expect(await shownWith(items, 'zebra', style)).toEqual(shown);
      everything += shown.join('\n');
    }),
    { numRuns: 12 },
  );
  for (const word of ['open', 'titled', 'Busy', 'is not free', 'bob is busy']) expect(everything).toContain(word);
});
