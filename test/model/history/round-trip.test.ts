import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findVdirs } from '../../../src/app/disk/find-vdirs.ts';
import { planResetOptions, planSetOption } from '../../../src/model/admin/set-options.ts';
import * as calendars from '../../../src/model/calendar/keep-calendars.ts';
import { planOpenFolders } from '../../../src/model/calendar/open-folders.ts';
import { planStep } from '../../../src/model/history/plan-step.ts';
import { planChangeCategory, planDeleteCategory } from '../../../src/model/scheduling/keep-categories.ts';
import { codesOf } from '../../support/diary.ts';
import { eventText, undoable } from '../../support/history.ts';
import { vcalendar } from '../../support/ics.ts';
import { scratchDir, snapshot } from '../../support/scratch.ts';

const NAMES = ['personal', 'work', 'play', 'theirs'];
const pick = (list, n) => list[n % list.length];

/** Each takes two random numbers. One that the model refuses is no step. */
function actions(cal, folder) {
  const onItem = (act) => async (a, b) => {
    const row = pick(await cal.rows(), a);
    const scope = row?.occurrence && b % 3 > 0 ? { occurrence: row.occurrence, following: b % 3 === 2 } : {};
    if (row) await act(row.id, scope, b);
  };
  const plan = (planner) => (a, b) => cal.apply((now) => planner(now, a, b));
  return {
    schedule: (a, b) => cal.appoint(`Item ${a}`, { category: pick(['red', 'green'], b) }),
    series: (a) => cal.appoint(`Series ${a}`, { repeat: 'daily', count: '5' }),
    task: (a) => cal.schedule('task', { title: `Task ${a}`, date: '2027-03-09' }),
    import: (a, b) => cal.importEvents(Array.from({ length: pick([1, 3, 70], b) }, (_, n) => `event-${(a % 5) + n}`)),
    retitle: onItem((id, scope, b) => cal.change(id, { title: `Title ${b}` }, scope)),
    retime: onItem((id, scope) => cal.change(id, { time: '15:00' }, scope)),
    delete: onItem((id, scope) => cal.remove(id, scope)),
    renameCategory: plan((now) => planChangeCategory(now, 'red', { name: 'pink' })),
    deleteCategory: plan((now) => planDeleteCategory(now, 'green')),
    newCalendar: plan((now, a) => calendars.planNewCalendar(now, pick(NAMES, a))),
    show: plan((now, a, b) => calendars.planShowCalendar(now, pick(NAMES, a), pick(['current', 'closed'], b))),
    recolor: plan((now, a, b) =>
      calendars.planChangeCalendar(now, pick(NAMES, a), { color: pick(['red', 'none'], b) }),
    ),
    rename: plan((now, a) => calendars.planRenameCalendar(now, undefined, pick(NAMES, a))),
    saveAs: plan((now, a) => calendars.planSaveCalendarAs(now, undefined, pick(NAMES, a))),
    deleteCalendar: plan((now, a) => calendars.planDeleteCalendar(now, pick(NAMES, a))),
    openFolder: plan((now) => planOpenFolders(now, findVdirs(folder, '/', cal.home))),
    set: plan((now, a, b) => planSetOption(now, pick(['user', 'admin'], a), 'meeting-limit', String((b % 9) + 1))),
    reset: plan((now, a) => planResetOptions(now, pick(['user', 'admin'], a), 'all')),
  };
}

const RUN = fc.array(fc.tuple(fc.constantFrom(...Object.keys(actions())), fc.nat(99), fc.nat(99)), {
  minLength: 6,
  maxLength: 14,
});

it('gives the first files byte for byte when any run of changes is undone, and the last when it is redone', async () => {
  const labels = new Set();
  await fc.assert(
    fc.asyncProperty(RUN, async (run) => {
      const cal = await undoable();
      const folder = join(scratchDir(), 'theirs');
      mkdirSync(folder);
      // As we would never write them: bare line feeds, and a property that we do not know.
      const foreign = (uid) =>
        vcalendar(eventText(uid, 'X-ODD;A=b:c', 'RRULE:FREQ=DAILY;COUNT=3')).replaceAll('\r', '');
      writeFileSync(join(folder, 'a.ics'), foreign('theirs'));
      writeFileSync(join(folder, 'color'), '#123456\n');
      writeFileSync(join(cal.folder(), 'b.ics'), foreign('ours'));
      const files = () => ({ ours: snapshot(cal.home), theirs: snapshot(folder) });

      const stages = [files()];
      for (const [name, a, b] of run) {
        await codesOf(actions(cal, folder)[name](a, b));
        if ((await cal.states()).length === stages.length) stages.push(files());
      }
      const previewed = [];
      for (const _ of stages.slice(1))
        previewed.push((await planStep(await cal.workspace(), 'undo', { previewed })).changeSet);

      for (const stage of stages.toReversed().slice(1)) {
        const { changes } = (await planStep(await cal.workspace(), 'undo')).changeSet;
        expect(previewed.shift().changes).toEqual(changes);
        labels.add((await cal.undo()).step.label.split(' ')[0]);
        expect(files()).toEqual(stage);
      }
      expect(await codesOf(cal.undo())).toEqual(['nothing-to-undo']);
      for (const stage of stages.slice(1)) {
        await cal.redo();
        expect(files()).toEqual(stage);
      }
      expect(await codesOf(cal.redo())).toEqual(['nothing-to-redo']);
    }),
    { numRuns: 25 },
  );
  expect([...labels]).toEqual(
    expect.arrayContaining(['Schedule', 'Import', 'Change', 'Delete', 'Rename', 'Open', 'Set']),
  );
}, 120_000);
