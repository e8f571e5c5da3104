import { expect, it, onTestFinished } from 'vitest';
import * as library from '../dist/library/index.js';
import { eventFile } from './support/changes.ts';
import { program } from './support/program.ts';

it('exports these names and no others', () => {
  expect(Object.keys(library)).toEqual(['Caltool', 'Failure', 'PreconditionViolation']);
});

it('shares a config dir with the program, and gives the same JSON and violations', async () => {
  const cal = program();
  const notices: string[] = [];
  const options = { home: cal.home, timeZone: 'Europe/Berlin', now: () => new Date('2027-03-01T07:00Z') };
  const caltool = await library.Caltool.open({ ...options, onNotice: (notice) => notices.push(notice) });
  onTestFinished(() => caltool.close());

  await expect(caltool.import(eventFile('Choir'), { calendar: 'club' })).rejects.toMatchObject({
    violations: [{ code: 'calendar-unknown' }],
  });
  expect(await caltool.import(eventFile('Choir'))).toEqual({ added: 1, updated: 0, unchanged: 0, skipped: [] });
  const { id } = await caltool.schedule('appointment', { title: 'Dentist', date: 'thu', time: '10:30' });
  expect(notices).toEqual([expect.stringContaining('overlaps "Choir"')]);
  expect(await caltool.change({ id, fields: { time: '14:00' } })).toEqual(await cal.json('view', 'item', id));
  const task = await cal.json('schedule', 'task', 'Pay', '--date', 'fri');
  expect(await caltool.complete({ id: task.id })).toMatchObject({ completed: true, completedOn: '2027-03-01' });
  expect(await caltool.list()).toEqual(await cal.json('view', 'list'));
  await caltool.delete({ ids: [id] });
  expect((await caltool.list({ to: 'thu' })).map(({ title }) => title)).toEqual(['Choir']);

  const error = await caltool.schedule('event', { title: '', date: '2027-02-30' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(library.PreconditionViolation);
  expect(error.violations.map(({ code }) => code)).toEqual(['title-empty', 'date-invalid']);
});

it('takes a rule beside an empty field, and refuses one that is both stopped and shaped', async () => {
  const caltool = await library.Caltool.open({ home: program().home, timeZone: 'UTC' });
  onTestFinished(() => caltool.close());
  const gym = { title: 'Gym', date: '2027-03-02', repeat: 'weekly', rrule: null };
  const { id, rrule } = await caltool.schedule('event', gym);
  expect(rrule).toBe('FREQ=WEEKLY');
  for (const repeat of ['none', null]) {
    await expect(caltool.change({ id, fields: { repeat, every: '2' } })).rejects.toMatchObject({
      violations: [{ code: 'recurrence-invalid' }],
    });
  }
  expect(await caltool.change({ id, fields: { repeat: 'none' } })).toMatchObject({ rrule: null });
});
