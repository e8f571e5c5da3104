import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Caltool } from '../../dist/library/index.js';
import { browsing, contextIn } from '../support/browsing.ts';
import { program } from '../support/program.ts';
import { smtpServer } from '../support/smtp.ts';
import { runningHost } from '../support/team.ts';

describe('the source of a front end', () => {
  const SOURCE = new URL('../../src/', import.meta.url);
  const filesIn = (folder: RegExp) =>
    readdirSync(SOURCE, { recursive: true })
      .map((path) => path.replaceAll('\\', '/'))
      .filter((path) => folder.test(path) && /\.tsx?$/.test(path))
      .map((path) => [path, readFileSync(new URL(path, SOURCE), 'utf8')]);

  /** The model's functions that take or give a plan, by what stands between their name and their body. */
  const PLANNERS = filesIn(/^model\//).flatMap(([, text]) =>
    [...text.matchAll(/^export (?:async )?function (\w+)(.*?)\{$/gms)]
      .filter(([, name, signature]) => /^plan[A-Z]/.test(name) || /Plan(ner)?\b/.test(signature))
      .map(([, name]) => name),
  );
  const OWN_CHANGE = new RegExp(`\\b(${PLANNERS.join('|')})\\b|\\.commit\\(`, 'g');

  it('is searched for planners whatever they are called', () => {
    expect(PLANNERS).toEqual(expect.arrayContaining(['planSchedule', 'planStep', 'importItems', 'applyPlan']));
  });

  it('names no planner of the model and commits nothing itself', () => {
    const found = filesIn(/^(commands\/|browse\/|library\.ts)/).flatMap(([path, text]) =>
      (text.match(OWN_CHANGE) ?? []).map((name) => `${path}: ${name}`),
    );
    expect(found).toEqual([]);
  });
});

async function library(home: string, more = {}) {
  const notices: string[] = [];
  const now = () => new Date('2027-03-01T07:00Z');
  const onNotice = (notice: string) => notices.push(notice);
  const caltool = await Caltool.open({ home, timeZone: 'Europe/Berlin', now, onNotice, ...more });
  onTestFinished(() => caltool.close());
  return { caltool, notices };
}

describe('on a computer that is connected to a host', () => {
  /** Ann has the room Oak at 9:00 on the host, which Bob's computer cannot know. */
  async function bobsComputer() {
    const { host, join } = await runningHost('bob');
    await host.say('admin room add Oak --number 1');
    await host.say('schedule appointment Audit --date today --time 9:00 --room Oak');
    const booked = async () => (await host.get('view list --of Oak')).map(({ title }) => title);
    return { host, bob: await join('bob', 'ann'), booked };
  }

  it('browse has the host book a room, and frees it there at once', async () => {
    const { bob, booked } = await bobsComputer();
    const { press } = await browsing(contextIn(bob.home));
    const toRoom = Array(5).fill('tab');
    const refused = await press('a', ...'Talk', 'tab', 'tab', ...'9:00', ...toRoom, ...'Oak', 'enter');
    expect(refused).toMatch(/Room +Oak.*\n.*✗/);
    expect(await booked()).toEqual(['Audit']);
    await press('escape', 'a', ...'Talk', 'tab', 'tab', ...'11:00', ...toRoom, ...'Oak');
    expect(await press('enter')).toContain('Scheduled "Talk"');
    expect(await booked()).toEqual(['Audit', 'Talk']);
    expect(await press('d', 'd')).toContain('Deleted "Talk"');
    expect(await booked()).toEqual(['Audit']);
  });

  it('browse books a meeting and answers one through the host', async () => {
    const { host, bob } = await bobsComputer();
    const { id } = await host.get('schedule meeting Kickoff --attendees bob --date today --time 12:00');
    await bob.say('sync');
    const { press } = await browsing(contextIn(bob.home));
    expect(await press('r', 'a')).toContain('Accepted "Kickoff"');
    expect((await host.get(`view item ${id}`)).attendees).toMatchObject([{ user: 'bob', answer: 'accepted' }]);
    await press('a', ...'Review', 'up', 'm', 'tab', 'tab', ...'ann', 'tab', 'tab', ...'14:00');
    expect(await press('enter')).toContain('Scheduled "Review"');
    expect(await host.get('view list invitations')).toMatchObject([{ title: 'Review' }]);
  });

  it('the library has the host book a room, move the booking and free it', async () => {
    const { host, bob, booked } = await bobsComputer();
    const { caltool } = await library(bob.home);
    const talk = { title: 'Talk', date: 'today', room: 'Oak' };
    const busy = { violations: [{ code: 'room-busy' }] };
    await expect(caltool.schedule('appointment', { ...talk, time: '9:00' })).rejects.toMatchObject(busy);
    const { id } = await caltool.schedule('appointment', { ...talk, time: '11:00' });
    expect(await booked()).toEqual(['Audit', 'Talk']);
    await expect(caltool.change({ id, fields: { time: '9:30' } })).rejects.toMatchObject(busy);
    await caltool.change({ id, fields: { time: '15:00' } });
    expect((await host.get(`--user bob view item ${id}`)).start).toBe('2027-03-01T15:00:00+01:00');
    await caltool.delete({ ids: [id] });
    expect(await booked()).toEqual(['Audit']);
  });
});

it('the library mails those outside only if it is asked to, and otherwise says that it did not', async () => {
  const [smtp, ann] = [await smtpServer(), program()];
  await ann.text('options', 'set', 'smtp-url', smtp.url);
  const meeting = ['--attendees', 'olga@example.com', '--date', 'tue', '--time', '9:00', '--email', 'ann@example.org'];
  const { id } = await ann.json('schedule', 'meeting', 'Budget', ...meeting);
  const untold = expect.stringContaining('have not been told');

  const quiet = await library(ann.home);
  await quiet.caltool.change({ id, fields: { time: '10:00' } });
  expect(quiet.notices).toContainEqual(untold);
  expect(smtp.received).toHaveLength(1);

  const mailing = await library(ann.home, { mail: true });
  await mailing.caltool.delete({ ids: [id] });
  expect(mailing.notices).not.toContainEqual(untold);
  expect(smtp.received.map(({ to, mail }) => [to, mail.attachments[0].method])).toEqual([
    [['olga@example.com'], 'REQUEST'],
    [['olga@example.com'], 'CANCEL'],
  ]);
});
