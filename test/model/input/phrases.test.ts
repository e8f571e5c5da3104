import { describe, expect, it } from 'vitest';
import { itemJson } from '../../../src/format/occurrence/occurrence-json.ts';
import { firstDoubt, planAdd } from '../../../src/model/scheduling/add-phrase.ts';
import { diary } from '../../support/diary.ts';
import { CORPUS, DOUBTFUL } from './phrase-corpus.ts';

const opened = async () => (await diary()).workspace();

/** When the line would be scheduled, as the corpus writes it, and under which title. */
async function scheduled(workspace, text: string) {
  const { kind, title, start, end, rrule } = itemJson((await planAdd(workspace, { text })).result, workspace.zone);
  const [from, to] = [start, end].map((time) =>
    time
      ?.slice(0, 16)
      .replace(/^2027-/, '')
      .replace('T', ' '),
  );
  const isUsual = from === to || Date.parse(end) - Date.parse(start) === 3_600_000;
  const until = isUsual ? '' : kind === 'event' ? `..${to}` : `-${to?.replace(`${from?.split(' ')[0]} `, '')}`;
  const when = kind === 'task' ? ((from ?? to) ? `due ${from ?? to}` : 'task') : from + until;
  return { title, when: [when, rrule?.replace('FREQ=', '')].filter(Boolean).join(' ') };
}

const linesOf = (group) =>
  Object.entries<string>(group).flatMap(([when, lines]) =>
    lines.split('; ').map((line) => {
      const [, title] = /\{(.*)\}/.exec(line) ?? [];
      return { text: title ? line.replace(/[{}]/g, '') : `Call ${line}`, title: title ?? 'Call', when };
    }),
  );

describe('the phrases that people type', () => {
  it.each(Object.entries(CORPUS))('are read without a question: %s', async (_, group) => {
    const workspace = await opened();
    const wrong = [];
    for (const { text, ...meant } of linesOf(group)) {
      const read = await scheduled(workspace, text).catch((error) => ({ title: '', when: error.message }));
      const doubt = firstDoubt(workspace, { text })?.message ?? '';
      if (read.title !== meant.title || read.when !== meant.when || doubt)
        wrong.push(`${text} => ${read.title} | ${read.when} (not ${meant.when}) ${doubt}`);
    }
    expect(wrong).toEqual([]);
  });

  it('are at least 500', () => expect(Object.values(CORPUS).flatMap(linesOf).length).toBeGreaterThanOrEqual(500));
});

describe('the safety net', () => {
  it('asks about what is left over or has passed, and says it to someone who cannot be asked', async () => {
    const workspace = await opened();
    const silent = [];
    for (const text of DOUBTFUL) {
      const doubt = firstDoubt(workspace, { text });
      const said = await planAdd(workspace, { text }).then(
        ({ notices }) => notices.join(' '),
        (error) => error.message,
      );
      if (!doubt || !said.includes(doubt.message)) silent.push(text);
    }
    expect(silent).toEqual([]);
  });

  it('offers choices that settle the doubt', async () => {
    const workspace = await opened();
    const chosen = (text: string) =>
      Promise.all(
        firstDoubt(workspace, { text }).choices.map(async (choice) => (await scheduled(workspace, choice.text)).when),
      );
    expect(await chosen('Call fri 9am IST')).toEqual(['03-05 04:30', '03-05 10:00', '03-05 08:00']);
    expect(await chosen('Gym tue thu 7am')).toEqual([
      '03-02 07:00 WEEKLY;BYDAY=TU,TH',
      '03-02 07:00 WEEKLY;COUNT=2;BYDAY=TU,TH',
    ]);
    expect(await chosen('Weekly review fri 4pm')).toEqual(['03-05 16:00', '03-05 16:00 WEEKLY']);
    expect(await chosen('Call mon 7am')).toEqual(['03-08 07:00']);
    expect(await chosen('Prepare Monday report fri')).toEqual(['03-05', '03-01']);
  });

  it.each([
    ['Call tomorow 3pm', 'Took "tomorow" to mean "tomorrow".'],
    ['Call in a few days', 'Took "a few" to mean 3.'],
    ['OOO next week', 'Took that week to be 2027-03-08 to 2027-03-12.'],
    ['Call next friday', 'Took "next Friday" to mean 2027-03-05. The one after is "Friday next week".'],
  ])('says what it guessed in "%s"', async (text, notice) =>
    expect((await planAdd(await opened(), { text })).notices).toEqual([notice]),
  );

  it('words its times on the user’s kind of clock', async () => {
    const workspace = await opened();
    const american = { ...workspace, conventions: { ...workspace.conventions, twelveHours: true } };
    const said = await Promise.all(
      ['Call at 3', 'Call at lunchtime', 'Call today 7am'].map((text) => planAdd(american, { text })),
    );
    expect(said.flatMap(({ notices }) => notices)).toEqual([
      'Took "3" to mean 3:00pm. Add am or pm to be sure.',
      'Took "at lunchtime" to mean 12:00pm.',
      '2027-03-01 at 7:00am is in the past.',
    ]);
  });

  it.each(['May report', 'Sun cream', 'Sun cream 3pm', 'Call first monday in april 3pm'])(
    'has nothing to say of "%s"',
    async (text) => expect((await planAdd(await opened(), { text })).notices).toEqual([]),
  );
});
