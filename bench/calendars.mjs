// One calendar at each size: a month beside the peers, search, changes, import and memory.
import { deepStrictEqual } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asIcs, endlessItems, expectedLines, MONTH, ordinaryItems } from './support/calendar.mjs';
import { PEERS } from './support/peers.mjs';
import {
  BARE_NODE,
  beside,
  caltool,
  grouped,
  inTurn,
  isInstalled,
  printTable,
  run,
  runWithMemory,
  scratch,
} from './support/timing.mjs';

/** A peer that takes longer than this runs three times only. */
const SLOW_MS = 1000;
/** Each uses up a quarter of a year, from 2019 on, and must leave 2025 unseen. */
const FIRST_VIEW_ROUNDS = 15;

const peakMemory = (commands) => Math.max(...commands.map((command) => runWithMemory(command).megabytes));

function measurePeers(items, expected) {
  return Object.entries(PEERS)
    .filter(([name]) => isInstalled(name))
    .map(([name, setUp]) => {
      const { command, read } = setUp(items);
      const first = run(command);
      deepStrictEqual(read(first.stdout).sort(), expected, `${name} lists other occurrences`);
      return { name, command, firstMs: first.ms, isSlow: run(command).ms > SLOW_MS };
    });
}

/** Views that have to work before they can show anything: their times, and the most memory that one takes. */
function measureFirstViews(home, items, rounds) {
  const view = (...words) => caltool(home, 'view', ...words);
  const unseen = (round) => view('month', new Date(Date.UTC(2019, 3 * round)).toISOString().slice(0, 7));
  const foreign = (round) => {
    writeFileSync(
      join(home, 'calendars', 'ann', 'personal', `foreign-${round}.ics`),
      asIcs([{ ...items[1], uid: `foreign-${round}` }]),
    );
    return view('month', MONTH.name);
  };
  const few = Math.min(rounds, FIRST_VIEW_ROUNDS);
  const times = inTurn({ bare: BARE_NODE, unseen, foreign }, few);
  return { ...times, memory: peakMemory([foreign(few), unseen(few), view('year', '2025')]) };
}

function measureChanges(home, rounds) {
  const schedule = (round) =>
    caltool(home, 'schedule', 'appointment', `New ${round}`, '--date', MONTH.to, '--time', '21:30');
  return inTurn({ bare: BARE_NODE, schedule, next: caltool(home, 'view', 'month', MONTH.name) }, rounds);
}

function measure(label, items, { rounds, peers: withPeers }) {
  const [home, path] = [scratch(), join(scratch(), 'all.ics')];
  writeFileSync(path, asIcs(items));
  const imported = runWithMemory(caltool(home, 'file', 'import', path));
  const list = caltool(home, 'view', 'list', '--from', MONTH.from, '--to', MONTH.to);
  const expected = expectedLines(items);
  const shown = JSON.parse(run([...list, '--json']).stdout).map(
    ({ start, title }) => `${start.slice(0, 16).replace('T', ' ')} ${title}`,
  );
  deepStrictEqual(shown.sort(), expected, 'caltool lists other occurrences');

  const peers = withPeers ? measurePeers(items, expected) : [];
  const commandsOf = (isSlow) =>
    Object.fromEntries(peers.filter((peer) => peer.isSlow === isSlow).map(({ name, command }) => [name, command]));
  const grid = caltool(home, 'view', 'month', MONTH.name);
  const ours = { list, grid, json: [...grid, '--json'], find: caltool(home, 'find', items.at(-1).title) };
  const views = {
    ...inTurn({ bare: BARE_NODE, ...ours, ...commandsOf(false) }, rounds),
    ...inTurn(commandsOf(true), 3),
  };
  const memory = peakMemory(Object.values(ours));
  const khalIndex = peers.find(({ name }) => name === 'khal')?.firstMs;
  return {
    label,
    occurrences: expected.length,
    imported,
    khalIndex,
    views,
    memory,
    changes: measureChanges(home, rounds),
    first: measureFirstViews(home, items, rounds),
  };
}

export default function calendars(settings) {
  const results = [
    ...settings.sizes.map((size) => measure(grouped(size), ordinaryItems(size), settings)),
    measure('200 endless', endlessItems(), settings),
  ];
  const ms = (value) => (value ? grouped(value) : '–');
  const seconds = (value) => (value ? (value / 1000).toFixed(2) : '–');
  printTable('One month, in ms', [
    ['items', 'shown', '`node -e 0`', 'list', 'grid', 'JSON', ...Object.keys(PEERS)],
    ...results.map(({ label, occurrences, views }) => [
      ...[label, grouped(occurrences), ms(views.bare)],
      ...[views.list, views.grid, views.json].map((time) => beside(time, views.bare)),
      ...Object.keys(PEERS).map((name) => ms(views[name])),
    ]),
  ]);
  printTable('Search and change, in ms', [
    ['items', '`find`', '`schedule`', 'the next view', 'a month not seen before', 'after another program’s change'],
    ...results.map(({ label, views, changes, first }) => [
      ...[label, beside(views.find, views.bare)],
      ...[changes.schedule, changes.next].map((time) => beside(time, changes.bare)),
      ...[first.unseen, first.foreign].map((time) => beside(time, first.bare)),
    ]),
  ]);
  printTable('Import and memory', [
    ['items', 'import, s', 'khal’s first index, s', 'import, MB', 'month or `find`, MB', 'first view, MB'],
    ...results.map(({ label, imported, khalIndex, memory, first }) => [
      label,
      seconds(imported.ms),
      seconds(khalIndex),
      ms(imported.megabytes),
      ms(memory),
      ms(first.memory),
    ]),
  ]);
}
