import { reminderJson } from '../../src/format/reports/reminders.ts';
import { planClaim, planSettle } from '../../src/model/reminders/deliveries.ts';
import { listReminders, rememberRun } from '../../src/model/reminders/outstanding.ts';
import { diary } from './diary.ts';
import { component } from './ics.ts';
import { instant } from './model.ts';

/** `trigger` is what follows TRIGGER, as ":-PT15M". */
export const valarm = (trigger: string, action = 'DISPLAY', ...more: string[]) =>
  component('VALARM', `ACTION:${action}`, `TRIGGER${trigger}`, ...more);

/** "03-01T09:15" is that time of 2027 in Berlin's winter. */
export const winter = (time: string) => instant(`2027-${time}+01:00`);

/** A diary, with short ways to list reminders and to deliver them to nowhere. */
export async function reminding() {
  const base = await diary();
  const at = (time: string, more = {}) => ({ clock: () => winter(time), ...more });
  const claim = (time: string, more = {}) =>
    base.apply((now) => planClaim(now, { calendars: [], except: new Set() }), at(time, more));
  const settle = (time: string, alarms, state) => base.apply((now) => planSettle(now, alarms, state), at(time));
  return {
    ...base,
    at,
    claim,
    settle,
    /** The titles of what a run at this time delivers. */
    async run(time: string, more = {}) {
      const titles = [];
      for (let claimed = await claim(time, more); claimed.length > 0; claimed = await claim(time, more)) {
        titles.push(...claimed.map(({ occurrence, missed }) => occurrence.title + (missed ? ' (missed)' : '')));
        await settle(time, claimed, 'delivered');
      }
      await rememberRun(await base.workspace(at(time)), []);
      return titles;
    },
    /** When each comes, as "03-04T09:15". */
    async times(from = '2027-03-01', to = '2027-04-30') {
      const now = await base.workspace();
      const alarms = await listReminders(now, { calendars: [], from, to });
      return alarms.map((alarm) => reminderJson(alarm, now.zone).reminder.at.slice(5, 16));
    },
  };
}
