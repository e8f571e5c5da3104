import { describe, expect, it } from 'vitest';
import { answer } from '../../support/answers.ts';
import { browsing, contextIn } from '../../support/browsing.ts';
import { lacksProgram } from '../../support/outside.ts';
import { machine, runningHost } from '../../support/team.ts';
import { terminal } from '../../support/terminal.ts';

const startsOf = async (cal) => (await cal.get('ls')).map(({ start, title }) => `${start.slice(8, 16)} ${title}`);

async function trip(env = {}) {
  const cal = machine(env);
  await cal.say('schedule appointment Hike --date 2027-03-02 --time 10:00 --repeat daily --count 3 --category trip');
  await cal.say('schedule appointment "Night train" --date 2027-03-02 --time 20:00 --category trip');
  return cal;
}

it('the short commands are those of the menus', async () => {
  const cal = await trip();
  // biome-ignore format: a table
  const pairs = [
    ['today', 'view day'], ['tomorrow', 'view day tomorrow'], ['week', 'view week'], ['month', 'view month'],
    ['tasks', 'view list tasks'], ['show night train', 'view item train'],
  ];
  for (const [short, long] of pairs) expect(await cal.get(short)).toEqual(await cal.get(long));
});

it('move takes words without quotes, and an offset with a minus', async () => {
  const cal = await trip();
  expect(await cal.get('move night train fri 3pm')).toMatchObject([{ start: '2027-03-05T15:00:00+01:00' }]);
  expect(await cal.get('mv train -1d')).toMatchObject([{ start: '2027-03-04T15:00:00+01:00', scope: 'item' }]);
});

it('move blames a destination that it cannot read, and takes none of its words for an item', async () => {
  const cal = await trip();
  expect(await cal.codes('move', 'train', 'fri', '25:00')).toEqual(['date-invalid']);
});

it('deleting by title needs --yes without a terminal, and says how many occurrences go', async () => {
  const cal = await trip();
  expect(await cal.codes('rm', 'hike')).toEqual(['confirmation-needed']);
  expect(await cal.say('rm hike --yes')).toContain('(3 occurrences)');
  expect(await startsOf(cal)).toEqual(['02T20:00 Night train']);
});

describe('standard input', () => {
  it.each([
    ['list lines', '', {}],
    ['list lines in Japanese', '', { LANG: 'ja_JP.UTF-8' }],
    ['JSON', '--json', {}],
    ['refs', '--template {ref}', {}],
  ])('as %s means each occurrence, in one step', async (_, flags, env) => {
    const cal = await trip(env);
    const before = await startsOf(cal);
    const input = await cal.say(`ls --to 2027-03-03 ${flags}`);
    expect(await cal.attempt('move - +1h', { input })).toMatchObject({ exitCode: 0 });
    expect(await startsOf(cal)).toEqual(['02T11:00 Hike', '02T21:00 Night train', '03T11:00 Hike', '04T10:00 Hike']);
    await cal.say('undo');
    expect(await startsOf(cal)).toEqual(before);
    await cal.attempt('rm -', { input });
    expect(await startsOf(cal)).toEqual(['04T10:00 Hike']);
  });

  it('tells occurrences of one day apart by their time, and changes each', async () => {
    const cal = machine();
    await cal.say('schedule appointment Pill --date tue --time 8:00 --rrule FREQ=DAILY;BYHOUR=8,20;COUNT=4');
    const input = (await cal.say('ls')).split('\n').filter((line) => line.includes('21:00') || line.includes('9:00pm'));
    await cal.attempt('edit change - --title Late', { input: input.join('\n') });
    expect(await startsOf(cal)).toEqual(['02T08:00 Pill', '02T20:00 Late', '03T08:00 Pill', '03T20:00 Late']);
  });

  it('changes nothing if it is empty, broken, or leaves an occurrence open', async () => {
    const cal = await trip();
    for (const input of ['', '[{"id": ', await cal.say('ls --columns id,title')])
      expect(await cal.attempt('rm -', { input })).toMatchObject({ exitCode: 1 });
    expect(await startsOf(cal)).toHaveLength(4);
  });
});

it('completion offers words of titles, and the dates of a series', async () => {
  const cal = await trip();
  const { suggest } = await import('../../../src/commands/shell/suggest.ts');
  const { CALTOOL } = await import('../../../src/commands/command-list.ts');
  const values = async (word: string) =>
    (await suggest(contextIn(cal.home), CALTOOL, ['caltool', 'move', word])).candidates.map(({ value }) => value);
  expect(await values('nig')).toEqual(['night']);
  expect(await values('hike@')).toEqual(['hike@2027-03-02', 'hike@2027-03-03', 'hike@2027-03-04']);
});

it('browse moves the selected item by words', async () => {
  const context = contextIn();
  await context.schedule('appointment', 'Dentist', { date: 'today', time: '10:00' });
  const { press, stored } = await browsing(context);
  expect(await press('M', ...'fri 3pm', 'enter')).toContain('Moved "Dentist"');
  expect(await stored()).toEqual(['03-05 14:00 Dentist']);
});

it('a connected laptop moves, lengthens and answers meetings by title, and the host guards its rooms', async () => {
  const { host, join } = await runningHost('bob');
  await host.say('admin room add Oak --number 1');
  await host.say('schedule appointment Audit --date tue --time 12:00 --room Oak');
  const bob = await join('bob', 'ann');
  await bob.say('schedule meeting Review --attendees ann --date tue --time 9:00 --room Oak --repeat daily --count 2');
  const atHost = async () =>
    (await host.get('ls --match review')).map(({ start, end }) => `${start.slice(8, 16)}-${end.slice(11, 16)}`);
  expect(await bob.codes('move', 'review', '+3h')).toEqual(['room-busy']);
  expect(await bob.codes('move', 'review@tue', 'review@wed', '+3h')).toEqual(['room-busy']);
  await bob.say('move review +30m');
  await bob.say('edit change review@wed --duration +15m');
  expect(await atHost()).toEqual(['02T09:30-10:30', '03T09:00-10:15']);
  await bob.attempt('move - -1h', { input: await bob.say('ls') });
  expect(await atHost()).toEqual(['02T08:30-09:30', '03T08:00-09:15']);
  await host.attempt('edit accept -', { input: await host.say('ls --match review') });
  const answers = (await host.get('ls --match review')).map(
    ({ attendees }) => attendees.find(({ user }) => user === 'ann').answer,
  );
  expect(answers).toEqual(['accepted', 'accepted']);
});

describe.skipIf(lacksProgram('tmux'))('on a terminal', () => {
  it('several matches give a picker', async () => {
    const cal = await trip();
    await cal.say('schedule appointment "Day train" --date 2027-03-05 --time 9:00');
    const term = await terminal(cal, ['move', 'train', '+1h']);
    await term.waitFor('Day train');
    await term.press('Down', 'Enter');
    await term.waitFor('[exit 0]');
    expect(await startsOf(cal)).toContain('05T10:00 Day train');
  });

  it('changing a series asks how much of it, and deleting one says how many go', async () => {
    const cal = await trip();
    const changing = await terminal(cal, ['edit', 'change', 'hike', '--time', '7:00']);
    await changing.waitFor('This and following');
    await answer(changing, [['How much of the series']]);
    await changing.waitFor('[exit 0]');
    expect((await startsOf(cal)).filter((line) => line.includes('07:00'))).toEqual(['02T07:00 Hike']);
    await (await terminal(cal, ['rm', 'hike'])).waitFor('That is 3 occurrences.');
  });
});
