import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { calendarRecord } from '../../../src/model/calendar/calendar-changes.ts';
import * as plans from '../../../src/model/calendar/keep-calendars.ts';
import { listCalendars } from '../../../src/model/calendar/list-calendars.ts';
import { freeCalendarName } from '../../../src/model/calendar/name-and-color.ts';
import { Draft } from '../../../src/model/storage/draft.ts';
import { anyRecord } from '../../../src/model/storage/records.ts';
import { codesOf } from '../../support/diary.ts';
import { undoable } from '../../support/history.ts';
import { snapshot } from '../../support/scratch.ts';

/** With the calendar "work" current: it holds an item, a damaged file and a sync record. */
async function withWork() {
  const cal = await undoable();
  const run = (plan, ...input) => cal.apply((now) => plan(now, ...input));
  await run(plans.planNewCalendar, 'work');
  await cal.appoint('Review');
  writeFileSync(join(cal.folder('work'), 'damaged.ics'), 'BEGIN:VCAL');
  await cal.apply(async (now) => {
    const draft = await Draft.begin(now);
    await draft.setRecord(anyRecord(calendarRecord({ owner: 'ann', name: 'work' }, 'sync')), { token: 1 });
    return draft.plan('Sync', null, 'unlisted');
  });
  const listed = async () =>
    (await listCalendars(await cal.workspace())).map(({ name, open }) => (open ? name : `(${name})`));
  return { ...cal, run, listed, records: () => cal.store.recordKeys('users/ann/calendars') };
}

const itemFiles = (folder) => Object.entries(snapshot(folder)).filter(([name]) => name.endsWith('.ics'));

describe('a new calendar', () => {
  it('is current, and has a name and a colour of its own where khal looks for them', async () => {
    const cal = await withWork();
    await cal.run(plans.planNewCalendar, 'play');
    expect(await cal.listed()).toEqual(['play', 'work', 'personal']);
    expect(snapshot(cal.folder('play'))).toEqual({ displayname: 'play', color: '#3FA45B' });
  });

  it.each([
    [' ', 'name-empty'],
    ['../x', 'name-invalid'],
    ['.hidden', 'name-invalid'],
    ['a\nb', 'name-invalid'],
    ['x'.repeat(300), 'name-invalid'],
    ['PERSONAL', 'name-taken'],
  ])('is not named %j, and says what else is wrong', async (name, code) => {
    const cal = await undoable();
    const attempt = cal.apply((now) => plans.planNewCalendar(now, name, { color: 'teal' }));
    expect(await codesOf(attempt)).toEqual([code, 'color-invalid']);
  });

  it('inherits no sync state from one of its name that was removed by hand', async () => {
    const cal = await withWork();
    rmSync(cal.folder('work'), { recursive: true });
    await cal.run(plans.planNewCalendar, 'work');
    expect(await cal.records()).toEqual([]);
  });

  it('gets a valid, free name from any text', () => {
    expect(freeCalendarName('../Work/Home', [])).toBe('Work-Home');
    expect(freeCalendarName('Work', ['work', 'WORK-2'])).toBe('Work-3');
    expect(freeCalendarName('...', [])).toBe('calendar');
  });
});

describe('open calendars', () => {
  it('are kept in the order last opened, and shown together', async () => {
    const cal = await withWork();
    await cal.run(plans.planShowCalendar, 'personal', 'current');
    await cal.appoint('Dentist', { time: '8:00' });
    expect(await cal.listed()).toEqual(['personal', 'work']);
    expect((await cal.rows()).map(({ calendar }) => calendar)).toEqual(['personal', 'work']);
    await cal.run(plans.planShowCalendar, undefined, 'closed');
    expect(await cal.listed()).toEqual(['work', '(personal)']);
    expect(await cal.lines()).toEqual(['03-04 09:30 Review']);
  });
});

describe('a rename', () => {
  it('takes along every file, the records and the place among the open', async () => {
    const cal = await withWork();
    const before = itemFiles(cal.folder('work'));
    await cal.run(plans.planRenameCalendar, 'work', 'office');
    expect(itemFiles(cal.folder('office'))).toEqual(before);
    expect(readFileSync(join(cal.folder('office'), 'displayname'), 'utf8')).toBe('office');
    expect(existsSync(cal.folder('work'))).toBe(false);
    expect(await cal.records()).toEqual(['users/ann/calendars/office/sync']);
    expect(await cal.listed()).toEqual(['office', 'personal']);
  });

  it('refuses a name that some file systems take for the same folder', async () => {
    const cal = await withWork();
    expect(await codesOf(cal.run(plans.planRenameCalendar, 'work', 'Work'))).toEqual(['name-taken']);
  });
});

describe('save-as', () => {
  it('goes on in a writable copy that is synced with nothing', async () => {
    const cal = await withWork();
    await cal.run(plans.planChangeCalendar, 'work', { readOnly: true });
    const { calendar } = await cal.run(plans.planSaveCalendarAs, undefined, 'copy');
    expect(calendar).toMatchObject({ name: 'copy', current: true, readOnly: false, items: 1 });
    expect(itemFiles(cal.folder('copy'))).toEqual(itemFiles(cal.folder('work')));
    expect(await cal.listed()).toEqual(['copy', 'personal', '(work)']);
    expect(await cal.records()).toEqual(['users/ann/calendars/work/sync']);
  });

  it('can stay in the original', async () => {
    const cal = await withWork();
    await cal.run(plans.planSaveCalendarAs, 'work', 'copy', true);
    expect(await cal.listed()).toEqual(['work', 'personal', '(copy)']);
  });
});

describe('a delete', () => {
  it('takes the sync state too, and an undo brings all of it back', async () => {
    const cal = await withWork();
    const before = snapshot(cal.home);
    expect((await cal.run(plans.planDeleteCalendar, 'work')).current).toBe('personal');
    expect([existsSync(cal.folder('work')), await cal.records()]).toEqual([false, []]);
    await cal.undo();
    expect(snapshot(cal.home)).toEqual(before);
  });

  it('never falls on the current calendar for want of a name', async () => {
    const cal = await withWork();
    expect(await codesOf(cal.run(plans.planDeleteCalendar, ''))).toEqual(['name-empty']);
  });
});
