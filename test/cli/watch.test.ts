import { describe, expect, onTestFinished, test } from 'vitest';
import { SMALL_CALENDAR } from '../../src/store/files/index/freshness.ts';
import { lacksProgram } from '../support/outside.ts';
import { terminal } from '../support/terminal.ts';
import { happening, programWith, putItem, titles } from '../support/views.ts';

const lunch = happening('Lunch', '20270301T1230', '20270301T1330');

/** `next` gives the titles in the next line that it prints. */
function watchList(cal) {
  const watcher = cal.run(['view', 'list', '--watch', '--json']);
  onTestFinished(() => watcher.kill());
  const lines = watcher[Symbol.asyncIterator]();
  const next = async () => titles(JSON.parse((await lines.next()).value));
  return { watcher, next };
}

test('a watched view prints a line of JSON for each change, whoever made it', async () => {
  const cal = await programWith([]);
  const { watcher, next } = watchList(cal);
  expect(await next()).toEqual([]);
  putItem(cal.home, 'lunch', lunch);
  expect(await next()).toEqual(['Lunch']);
  await cal.text('schedule', 'event', 'Fair', '--date', 'fri');
  expect(await next()).toEqual(['Lunch', 'Fair']);
  watcher.kill('SIGTERM');
  expect((await watcher).exitCode).toBe(0);
});

test('a watched view sees an edit in place in a large calendar, of an item that it did not show', async () => {
  const cal = await programWith([]);
  for (let n = 0; n <= SMALL_CALENDAR; n++)
    putItem(cal.home, `old${n}`, happening('Old', '20200301T1230', '20200301T1330'));
  const { next } = watchList(cal);
  expect(await next()).toEqual([]);
  putItem(cal.home, 'old7', lunch);
  expect(await next()).toEqual(['Lunch']);
});

describe.skipIf(lacksProgram('tmux'))('on a terminal', () => {
  test('a watched view is redrawn in place on a change and a resize, and leaves no trace', async () => {
    const cal = await programWith([]);
    const screen = await terminal(cal, ['view', 'month', '--watch'], { rows: 30 });
    await screen.waitFor('March 2027');
    putItem(cal.home, 'lunch', lunch);
    expect((await screen.waitFor('│Lunch ')).match(/March 2027/g)).toHaveLength(1);
    await screen.resize(140, 10);
    await screen.waitFor(/^March 2027.*│12:30 Lunch.*more lines/s);
    await screen.press('C-c');
    expect(await screen.waitFor('[exit 0]')).not.toContain('March');
  });
});
