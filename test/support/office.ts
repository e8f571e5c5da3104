import { occurrenceJson } from '../../src/format/occurrence/occurrence-json.ts';
import { planAddUser } from '../../src/model/admin/add-users.ts';
import { planChangeUser } from '../../src/model/admin/change-user.ts';
import { planAddGroup } from '../../src/model/admin/groups.ts';
import { planAddRoom } from '../../src/model/admin/rooms.ts';
import { openSource } from '../../src/model/agenda/filtered-source.ts';
import { readMeetingAlerts } from '../../src/model/agenda/invitations.ts';
import { itemId } from '../../src/model/item/item-id.ts';
import { saveItem } from '../../src/model/meetings/save-item.ts';
import { planAnswer } from '../../src/model/scheduling/edit/answer-meeting.ts';
import { planChange } from '../../src/model/scheduling/edit/change-item.ts';
import { planDelete } from '../../src/model/scheduling/edit/delete-items.ts';
import { findMeetingTimes } from '../../src/model/scheduling/finder/find-times.ts';
import { planSchedule } from '../../src/model/scheduling/schedule-item.ts';
import { planScheduleMeeting } from '../../src/model/scheduling/schedule-meeting.ts';
import { Draft } from '../../src/model/storage/draft.ts';
import { isoInstant } from '../../src/model/time/zone.ts';
import { Violations } from '../../src/model/violation.ts';
import { date, model } from './model.ts';

const short = (iso: string) => iso.slice(5, 16).replace('T', ' ');

/** What one user does and sees. */
function acting(cal, user: string) {
  const workspace = () => cal.workspace({ user });
  /** Carries out a model method with these arguments. */
  const plan = (method, ...input) => cal.apply((now) => method(now, ...input), { user });
  const rows = async (...of: string[]) => {
    const [now, violations] = [await workspace(), new Violations()];
    const source = await openSource(now, { of }, violations);
    violations.check();
    const all = await source.occurrences({ from: date('2027-01-01'), to: date('2027-12-31') });
    return all.map((one) => occurrenceJson(one, now.zone));
  };
  const stored = async (id: string) => (await cal.store.itemsById(await cal.store.calendars(user), id))[0];
  const find = async (input) => findMeetingTimes(await workspace(), { title: 'Sync', ...input });
  return {
    workspace,
    plan,
    rows,
    stored,
    find,
    text: async (id: string) => Buffer.from((await stored(id)).content).toString(),
    /** "03-01 10:00 Sync bob:accepted", for each occurrence. */
    lines: async (...of: string[]) =>
      (await rows(...of)).map(({ start, title, status, attendees }) => {
        const answers = (attendees ?? []).map(
          (one) => `${one.user ?? one.email}:${one.answer.replace('needs-action', '?')}`,
        );
        return [short(start), title, ...(status === 'cancelled' ? [status] : answers)].join(' ');
      }),
    starts: async (input) => {
      const { zone } = await workspace();
      return (await find(input)).times.map(({ start }) => short(isoInstant(start, zone)));
    },
    /** By default on Monday 1 March at 10:00. Each gives the new id. */
    book: async (input, kind = 'appointment') =>
      (
        await plan(planSchedule, kind, {
          title: 'Own',
          date: '2027-03-01',
          time: kind === 'event' ? undefined : '10:00',
          ...input,
        })
      ).occurrence.id,
    meet: async (input) =>
      (
        await plan(planScheduleMeeting, {
          title: 'Sync',
          ...(!input.pick && { date: '2027-03-01', time: '10:00' }),
          ...input,
        })
      ).occurrence.id,
    change: async (id: string, fields, more = {}) =>
      (await plan(planChange, { id, fields, ...more })).detail.occurrence.id,
    remove: (id: string, scope = {}) => plan(planDelete, { ids: [id], ...scope }),
    answer: (id: string, reply: string, scope = {}) => plan(planAnswer, { id, ...scope }, reply),
    alerts: async () => readMeetingAlerts(await workspace()),
    /** Saves iCalendar text as another program hands it over, and gives its id. */
    upload: (text: string, more = {}) =>
      plan(async (now) => {
        const [draft, violations] = [await Draft.begin(now), new Violations()];
        const after = draft.codec.read(Buffer.from(text));
        const [calendar] = await now.store.calendars(user);
        const [before = null] = await now.store.itemsById([calendar], itemId(after.uid));
        await saveItem(now, draft, violations, { calendar, before, after, fromClient: true, ...more });
        violations.check();
        return draft.plan('Upload', itemId(after.uid));
      }),
  };
}

/**
 * The model with the administrator ann, the users bob, mei and zoe, the group design (bob leads bob and mei), and the
 * rooms Atrium/101 for 8 and Nook/2 for 2.
 */
export async function office(options = {}) {
  const cal = await model(options);
  const as = (user: string) => acting(cal, user);
  const [ann, bob, mei, zoe] = ['ann', 'bob', 'mei', 'zoe'].map(as);
  await ann.plan(planChangeUser, 'ann', { email: 'ann@example.org' });
  const names = { bob: 'Bob Ng', mei: 'Mei Ito', zoe: 'Zoë Ng' };
  for (const [id, name] of Object.entries(names)) await ann.plan(planAddUser, { id, name, email: `${id}@example.org` });
  await ann.plan(planAddGroup, { name: 'design', members: 'bob,mei', leaders: 'bob' });
  await ann.plan(planAddRoom, { name: 'Atrium', number: '101', capacity: '8', email: 'atrium@example.org' });
  await ann.plan(planAddRoom, { name: 'Nook', number: '2', capacity: '2' });
  return { ...cal, as, ann, bob, mei, zoe };
}
