import { describe, expect, test } from 'vitest';
import { readCalendar } from '../../src/interchange/ical/read-calendar.ts';
import { planChangeUser } from '../../src/model/admin/change-user.ts';
import { planSaveCalendarAs } from '../../src/model/calendar/keep-calendars.ts';
import { planStep } from '../../src/model/history/plan-step.ts';
import { itemId } from '../../src/model/item/item-id.ts';
import { planAnswer } from '../../src/model/scheduling/edit/answer-meeting.ts';
import { planChange } from '../../src/model/scheduling/edit/change-item.ts';
import { keepClipboard, pickUp, planPaste } from '../../src/model/scheduling/edit/clipboard.ts';
import { planDelete } from '../../src/model/scheduling/edit/delete-items.ts';
import { planScheduleMeeting } from '../../src/model/scheduling/schedule-meeting.ts';
import { importItems } from '../../src/model/transfer/import-items.ts';
import { publish } from '../../src/sync/accounts/publish.ts';
import { sync as syncOf } from '../../src/sync/run/sync.ts';
import { device, event } from '../support/dav/device.ts';
import { proxyTo } from '../support/dav/proxy.ts';
import { lacksServer, realServer, remoteAccount } from '../support/dav/servers.ts';
import { passwordOf, served } from '../support/server.ts';
import { smtpServer } from '../support/smtp.ts';

const PATIENTLY = { timeout: 30_000 };
const OUTSIDER = 'olga@outside.test';
const unfolded = (text: string) => text.replace(/\r?\n[ \t]/g, '');
const textsIn = async (calendar) => Object.values(await calendar.files()).map(unfolded);
const answerOf = (text: string, email: string) =>
  /PARTSTAT=([A-Z-]+)/.exec(unfolded(text).match(new RegExp(`^ATTENDEE.*:mailto:${email}`, 'm'))[0])?.[1];

/** Each gives a function that makes two accounts for one test: `own` is synced, and `other` is a colleague's. */
const SERVERS = {
  cyrus: () => outsideServer('cyrus', 'Default', 'Inbox'),
  davical: () => outsideServer('davical', 'calendar', '.in'),
  caltool: () => async () => {
    const smtp = await smtpServer();
    const { url } = await served({}, { 'smtp-url': smtp.url });
    const account = (user: string) => {
      const remote = remoteAccount(url, user, `/dav/calendars/${user}/`, passwordOf(user));
      const [main, inbox] = [`${remote.home}personal/`, `/dav/inbox/${user}/`].map(remote.calendar);
      return { ...remote, main, inbox };
    };
    return { own: account('cy'), other: account('bob'), mails: smtp.received };
  },
};

function outsideServer(name, mainName: string, inboxName: string) {
  const server = realServer(name);
  const account = async () => {
    const remote = await server.account();
    const main = await remote.makeCalendar(mainName, { title: 'main' });
    if (name === 'davical') await remote.ask('PROPFIND', `${remote.home}.in/`, undefined, { depth: '0' });
    return { ...remote, main, inbox: remote.calendar(`${remote.home}${inboxName}/`) };
  };
  return async () => ({ own: await account(), other: await account(), mails: server.mails, account });
}

/** A device that syncs the calendars "work" and "club" of an account, and that whose invitations arrive as well. */
async function setUp(accounts, email = undefined) {
  const { own, other, mails, account } = await accounts();
  const [work, club] = [await own.makeCalendar('work'), await own.makeCalendar('club')];
  const [here, proxy] = [await device(), await proxyTo(own.origin)];
  here.session.password = async () => own.password;
  // A gateway has to name the server behind it in a MOVE.
  const gateway = (request, pass) => {
    const { destination } = request.headers;
    const headers = { ...request.headers, destination: destination?.replace(proxy.origin, own.origin) };
    return pass(destination ? { ...request, headers } : request);
  };
  proxy.quirk = gateway;
  const run = (method, ...input) => here.apply((workspace) => method(workspace, ...input));
  await run(planChangeUser, 'ann', { email: email ?? own.email });
  await here.connect(proxy.origin, own.username);
  await here.syncAll();
  const sync = async () => {
    const reports = await here.syncAll();
    expect(reports.flatMap(({ error, rejected, conflicts }) => [error ?? [], rejected, conflicts].flat())).toEqual([]);
    return reports;
  };
  /** All that has reached anybody else. */
  const heard = async () => [await other.inbox.files(), await other.main.files(), mails.length];
  const meet = async (attendees = other.email) => {
    const input = { title: 'Budget', date: '2027-03-04', time: '10:00', attendees, calendar: 'work' };
    return (await run(planScheduleMeeting, input)).occurrence.id;
  };
  const accept = async () => {
    const [[name, text]] = Object.entries(await other.main.files());
    const own = new RegExp(`^ATTENDEE.*:mailto:${other.email}`, 'm');
    await other.main.put(name, unfolded(text).replace(own, `ATTENDEE;PARTSTAT=ACCEPTED:mailto:${other.email}`));
  };
  return {
    ...{ own, other, mails, account, work, club, here, proxy, gateway, run, sync, heard, meet, accept },
    /** A meeting in "work" that the colleague has accepted. */
    async accepted() {
      const id = await meet();
      await sync();
      await accept();
      await sync();
      return id;
    },
    /** A meeting of the colleague's that the user has accepted. */
    async invited() {
      const people = [`ORGANIZER:mailto:${other.email}`, `ATTENDEE;PARTSTAT=NEEDS-ACTION:mailto:${own.email}`];
      await other.main.put('theirs.ics', event('theirs', 'Review', ...people));
      await sync();
      await run(planAnswer, { id: itemId('theirs') }, 'accepted');
      await sync();
      expect(answerOf((await textsIn(other.main))[0], own.email)).toBe('ACCEPTED');
      return itemId('theirs');
    },
    /** A meeting of the user's from an export, which the colleague and someone outside have answered. */
    exported: () =>
      event(
        'old',
        'Offsite',
        `ORGANIZER:mailto:${own.email}`,
        `ATTENDEE;PARTSTAT=ACCEPTED:mailto:${other.email}`,
        `ATTENDEE;PARTSTAT=DECLINED:mailto:${OUTSIDER}`,
      ),
    load: (text: string, calendar = 'work') =>
      run(importItems, { reading: readCalendar(Buffer.from(text)), name: 'export.ics', calendar }),
    /** Takes back the user's last step, and the syncs since. */
    async undo(label: RegExp) {
      while (!label.test((await run(planStep, 'undo')).step.label));
    },
  };
}

const refusingMoves = (gateway) => (request, pass) =>
  request.method === 'MOVE' ? { status: 405 } : gateway(request, pass);

for (const name of ['cyrus', 'davical', 'caltool']) {
  describe.skipIf(name !== 'caltool' && lacksServer(name))(`meetings on ${name}`, () => {
    const accounts = SERVERS[name]();

    test('a new meeting invites, an answer comes back, and a deletion cancels', async () => {
      const { accepted, here, other, run, sync } = await setUp(accounts);
      const id = await accepted();
      expect(answerOf(here.texts()[0], other.email)).toBe('ACCEPTED');
      await run(planDelete, { ids: [id] });
      await sync();
      expect((await textsIn(other.main)).filter((text) => !text.includes('STATUS:CANCELLED'))).toEqual([]);
    });

    test('moving a meeting, undoing that, and cutting and pasting it tell nobody', async () => {
      const { accepted, here, other, work, club, run, sync, heard, undo } = await setUp(accounts);
      const id = await accepted();
      const before = await heard();
      const places = async () => [await work.titles(), await club.titles(), here.titles('work'), here.titles('club')];
      await run(planChange, { id, moveTo: 'club' });
      const told = (reports) =>
        reports.flatMap(({ calendar, changes }) => changes.map((one) => [calendar, one.change]));
      const preview = told(await here.syncAll({ dryRun: true }));
      expect([preview, await work.titles()]).toEqual([
        [
          ['club', 'added'],
          ['work', 'deleted'],
        ],
        ['Budget'],
      ]);
      expect(told(await sync())).toEqual(preview);
      expect(await places()).toEqual([[], ['Budget'], [], ['Budget']]);
      await undo(/^(Move|Change)/);
      await sync();
      expect(await places()).toEqual([['Budget'], [], ['Budget'], []]);
      const workspace = await here.workspace();
      await keepClipboard(workspace, (await pickUp(workspace, 'cut', { ids: [id] })).clipboard);
      await run(planPaste, { calendar: 'club' });
      await sync();
      expect(await places()).toEqual([[], ['Budget'], [], ['Budget']]);
      expect(answerOf((await textsIn(club))[0], other.email)).toBe('ACCEPTED');
      expect(await heard()).toEqual(before);
      expect(told(await sync())).toEqual([]);
    });

    test('a move with an edit sends the edit, and keeps an answer that came meanwhile', async () => {
      const { meet, accept, here, other, work, club, run, sync } = await setUp(accounts);
      const id = await meet();
      await sync();
      await run(planChange, { id, moveTo: 'club', fields: { title: 'Budget 2' } });
      await accept();
      await sync();
      expect([await work.titles(), await club.titles(), here.titles('work')]).toEqual([[], ['Budget 2'], []]);
      expect(answerOf(here.texts('club')[0], other.email)).toBe('ACCEPTED');
      expect(await textsIn(other.main)).toEqual([expect.stringMatching(/^(?!.*CANCELLED).*SUMMARY:Budget 2/s)]);
    });

    test('a move tells nobody if only one of its calendars is synced, or if the answer to it is lost', async () => {
      const { accepted, here, proxy, gateway, club, run, sync, heard } = await setUp(accounts);
      const id = await accepted();
      const before = await heard();
      await run(planChange, { id, moveTo: 'club' });
      proxy.quirk = async (request, pass) => {
        const response = await gateway(request, pass);
        return request.method === 'MOVE' ? null : response;
      };
      await syncOf(here.session, { calendars: ['work'] });
      proxy.quirk = gateway;
      await sync();
      expect([await club.titles(), here.titles('club'), here.titles('work')]).toEqual([['Budget'], ['Budget'], []]);
      expect(await heard()).toEqual(before);
    });

    test('an attendee’s move is no refusal, even where the server refuses to move', async () => {
      const { invited, own, proxy, gateway, work, club, run, sync, heard } = await setUp(accounts);
      const id = await invited();
      const before = await heard();
      await run(planChange, { id, moveTo: 'club' });
      await sync();
      expect([await own.main.titles(), await club.titles(), await heard()]).toEqual([[], ['Review'], before]);
      proxy.quirk = refusingMoves(gateway);
      await run(planChange, { id, moveTo: 'work' });
      await sync();
      expect([await club.titles(), await work.titles()]).toEqual([[], ['Review']]);
      // DAViCal passes on the answer in whatever an attendee stores.
      if (name === 'davical') expect(answerOf(Object.values((await heard())[1])[0], own.email)).toBe('ACCEPTED');
      else expect(await heard()).toEqual(before);
      await run(planAnswer, { id }, 'declined');
      await sync();
      expect(answerOf(Object.values((await heard())[1])[0], own.email)).toBe('DECLINED');
    });

    test('an organiser’s move that the server refuses cancels nothing', async () => {
      const { accepted, here, proxy, gateway, work, club, run, heard } = await setUp(accounts);
      const id = await accepted();
      const before = await heard();
      proxy.quirk = refusingMoves(gateway);
      await run(planChange, { id, moveTo: 'club' });
      const reasons = (await here.syncAll()).flatMap(({ rejected }) => rejected.map(({ reason }) => reason));
      const waiting = expect.stringContaining('move it back to work');
      expect([await work.titles(), await club.titles(), reasons]).toEqual(
        name === 'caltool' ? [['Budget'], [], [waiting, waiting]] : [[], ['Budget'], []],
      );
      expect(await heard()).toEqual(before);
    });

    test('a move out of the account cancels nothing', async () => {
      const { accepted, here, work, run, heard } = await setUp(accounts);
      const id = await accepted();
      const before = await heard();
      await run(planSaveCalendarAs, 'club', 'apart');
      await run(planChange, { id, moveTo: 'apart' });
      const { rejected } = await here.sync();
      expect([await work.titles(), rejected.length]).toEqual(name === 'caltool' ? [['Budget'], 1] : [[], 0]);
      expect(await heard()).toEqual(before);
    });

    test('an imported meeting invites nobody and keeps its answers, until it is really changed', async () => {
      const { exported, load, here, other, work, run, sync, heard } = await setUp(accounts);
      const before = await heard();
      await load(exported());
      const report = (await sync()).find(({ calendar }) => calendar === 'work');
      expect(report).toMatchObject({ copied: [{ title: 'Offsite' }], unreached: [] });
      await run(planChange, { id: itemId('old'), fields: { remind: ['10m'] } });
      await sync();
      expect(await heard()).toEqual(before);
      for (const text of [here.text('old'), ...(await textsIn(work))]) {
        expect([answerOf(text, other.email), answerOf(text, OUTSIDER)]).toEqual(['ACCEPTED', 'DECLINED']);
      }
      expect(here.text('old')).not.toContain('SCHEDULE-AGENT');

      await run(planChange, { id: itemId('old'), fields: { title: 'Offsite 2' } });
      await sync();
      expect(await other.main.titles()).toEqual(['Offsite 2']);
      expect(answerOf(here.text('old'), other.email)).toBe('ACCEPTED');
      // DAViCal sends no mail.
      if (name !== 'davical') await expect.poll(async () => (await heard())[2], PATIENTLY).toBe(before[2] + 1);
    });

    test('undoing an import cancels nothing, while deleting an imported meeting does', async () => {
      const { exported, load, work, run, sync, heard, undo, mails, other } = await setUp(accounts);
      const before = await heard();
      await load(exported());
      await sync();
      await undo(/^Import/);
      await sync();
      expect([await work.titles(), await heard()]).toEqual([[], before]);
      await load(exported().replace('DECLINED', 'TENTATIVE'));
      await sync();
      await run(planDelete, { ids: [itemId('old')] });
      await sync();
      expect(await work.titles()).toEqual([]);
      if (name === 'davical') expect((await textsIn(other.inbox)).join()).toContain('METHOD:CANCEL');
      else await expect.poll(() => mails.slice(before[2]).at(-1)?.raw, PATIENTLY).toMatch(/method="?CANCEL/i);
      if (name === 'cyrus') expect(mails).toHaveLength(before[2] + 1);
    });

    test.skipIf(name === 'davical')('an imported invitation answers nothing', async () => {
      const { invited, own, here, club, load, sync, heard } = await setUp(accounts);
      await invited();
      const [[file, text]] = Object.entries(await own.main.files());
      await own.ask('DELETE', own.main.path + file, undefined, { 'schedule-reply': 'F' });
      await sync();
      const before = await heard();
      await load(unfolded(text).replace('ACCEPTED', 'TENTATIVE'), 'club');
      await sync();
      expect([await club.titles(), here.titles('club'), await heard()]).toEqual([['Review'], ['Review'], before]);
    });

    test('an edit that was undone leaves a copy a copy', async () => {
      const { exported, load, here, run, sync, heard, undo, work } = await setUp(accounts);
      const before = await heard();
      await load(exported());
      await sync();
      await run(planChange, { id: itemId('old'), fields: { title: 'Offsite 2' } });
      await undo(/^Change/);
      await work.put('other.ics', event('other'));
      await sync();
      await run(planChange, { id: itemId('old'), fields: { remind: ['10m'] } });
      await sync();
      expect([await work.titles(), here.titles(), await heard()]).toEqual([
        ['Offsite', 'other'],
        ['Offsite', 'other'],
        before,
      ]);
    });

    test('publishing a copy of a calendar invites nobody', async () => {
      const { exported, load, run, here, sync, heard } = await setUp(accounts);
      const before = await heard();
      await run(planSaveCalendarAs, 'club', 'draft');
      await load(exported(), 'draft');
      await run(planSaveCalendarAs, 'draft', 'final');
      await publish(here.session, { calendar: 'final' });
      expect((await sync()).find(({ calendar }) => calendar === 'final').copied).toMatchObject([{ title: 'Offsite' }]);
      expect(await heard()).toEqual(before);
    });

    test('undoing a deletion that was sent invites again', async () => {
      const { accepted, other, run, sync, undo } = await setUp(accounts);
      await run(planDelete, { ids: [await accepted()] });
      await sync();
      await undo(/^Delete/);
      await sync();
      expect(await textsIn(other.main)).toEqual([expect.stringMatching(/^(?!.*CANCELLED).*SUMMARY:Budget/s)]);
    });

    test('a meeting is sent from the account’s address if the user’s own is another', async () => {
      const { accepted, here, own, other, run, sync } = await setUp(accounts, 'ann@home.test');
      const id = await accepted();
      expect(here.notices.join()).toContain(`"Budget" is sent from ${own.email}`);
      expect(unfolded(here.texts()[0])).toMatch(/^ORGANIZER.*:mailto:ann@home.test/m);
      expect(answerOf(here.texts()[0], other.email)).toBe('ACCEPTED');
      await run(planChange, { id, fields: { title: 'Budget 2' } });
      await sync();
      const [theirs] = await textsIn(other.main);
      expect([theirs.includes('SUMMARY:Budget 2'), theirs.includes('home.test')]).toEqual([true, false]);
    });
  });
}
