import { describe, expect, it } from 'vitest';
import { busyTime } from '../../../src/model/agenda/busy.ts';
import { imported } from '../../interchange/support/transfer.ts';
import { vcalendar } from '../../support/ics.ts';
import { instant } from '../../support/model.ts';
import { office } from '../../support/office.ts';
import { event, eventIcs, personal, served, xml } from '../../support/server.ts';
import { runningHost } from '../../support/team.ts';

const ALL_DAY = 'DTSTART;VALUE=DATE:20270304';
const outlook = (status: string) => `X-MICROSOFT-CDO-BUSYSTATUS:${status}`;

/** The hours of 4 March that the viewer knows to be taken in bob's calendar. */
async function hoursTaken(viewer) {
  const workspace = await viewer.workspace();
  const bob = workspace.directory.users.find(({ id }) => id === 'bob');
  const span = { from: instant('2027-03-04T00:00:00Z'), to: instant('2027-03-05T00:00:00Z') };
  return (await busyTime(workspace, bob, span)).reduce((sum, { start, end }) => sum + (end - start) / 3600, 0);
}

describe('what another program marks', () => {
  it.each([
    [[ALL_DAY, 'TRANSP:OPAQUE'], 24],
    [[ALL_DAY, 'TRANSP:OPAQUE', 'CLASS:PRIVATE'], 24],
    [[ALL_DAY, outlook('OOF')], 24],
    [[ALL_DAY, outlook('BUSY')], 24],
    [[ALL_DAY, outlook('TENTATIVE')], 24],
    [[ALL_DAY], 0],
    [[ALL_DAY, 'CLASS:PRIVATE'], 0],
    [[ALL_DAY, 'TRANSP:OPAQUE', 'STATUS:CANCELLED'], 0],
    [[ALL_DAY, 'TRANSP:OPAQUE', outlook('FREE')], 0],
    [[ALL_DAY, 'TRANSP:OPAQUE', outlook('TENTATIVE'), 'X-MICROSOFT-CDO-INTENDEDSTATUS:FREE'], 0],
    [[outlook('FREE')], 0],
    [['TRANSP:TRANSPARENT', outlook('BUSY')], 0],
    [['CLASS:PRIVATE', 'TRANSP:OPAQUE'], 1],
    [['CLASS:PRIVATE'], 1],
    [['CLASS:PRIVATE', 'TRANSP:TRANSPARENT'], 0],
    [['CLASS:PRIVATE', 'X-CALTOOL-SECURITY:private'], 0],
  ])('%j takes %i hours, also after a change of title', async (lines, hours) => {
    const { ann, bob } = await office();
    const id = await bob.upload(eventIcs('a', ...lines));
    expect(await hoursTaken(ann)).toBe(hours);
    await bob.change(id, { title: 'Other' });
    expect(await hoursTaken(ann)).toBe(hours);
  });

  it('keeps the finder off a private day of leave, and shows nothing of it', async () => {
    const { ann, bob } = await office();
    await bob.upload(eventIcs('a', ALL_DAY, 'TRANSP:OPAQUE', 'CLASS:PRIVATE'));
    expect((await ann.starts({ attendees: 'bob', from: '2027-03-04', to: '2027-03-05' }))[0]).toBe('03-05 09:00');
    expect(await ann.rows('bob')).toEqual([]);
  });

  it('gives a private item as plainly busy in a free/busy report', async () => {
    const { ann, bob } = await served();
    await bob.put(personal('bob', 'a.ics'), eventIcs('hush', 'CLASS:PRIVATE', 'TRANSP:OPAQUE', 'STATUS:TENTATIVE'));
    const query = xml('C:free-busy-query', '<C:time-range start="20270304T000000Z" end="20270305T000000Z"/>');
    const { text } = await ann.send('REPORT', personal('bob'), query);
    expect(text).toContain('20270304T090000Z/20270304T100000Z');
    expect(text).not.toMatch(/hush|TENTATIVE/);
  });
});

describe('our own items', () => {
  it.each([
    ['event', {}, 0],
    ['event', { showAs: 'busy' }, 24],
    ['appointment', { security: 'private' }, 0],
    ['appointment', { security: 'private', showAs: 'busy' }, 1],
  ])('an %s with %j takes %i hours', async (kind, input, hours) => {
    const { ann, bob } = await office();
    const id = await bob.book({ date: '2027-03-04', ...input }, kind);
    expect(await hoursTaken(ann)).toBe(hours);
    expect((await bob.text(id)).includes('TRANSP:OPAQUE')).toBe(hours > 0);
  });

  it('a stored private appointment that says no more than its class is free', async () => {
    const { ann, bob } = await office();
    await bob.upload(eventIcs('a', 'CLASS:PRIVATE').replace('-//test//', '-//caltool//caltool//'));
    expect([await hoursTaken(ann), await hoursTaken(bob)]).toEqual([0, 1]);
  });

  it('making an opaque item private frees its time, with a notice', async () => {
    const { ann, bob, notices } = await office();
    await bob.change(await bob.upload(eventIcs('a', 'TRANSP:OPAQUE', outlook('BUSY'))), { security: 'private' });
    expect([await hoursTaken(ann), await hoursTaken(bob)]).toEqual([0, 1]);
    expect(notices.join()).toContain('--show-as busy');
  });

  it('an event is busy once it has a time, and free again without one', async () => {
    const { ann, bob } = await office();
    const id = await bob.book({ date: '2027-03-04' }, 'event');
    await bob.change(id, { time: '10:00' });
    expect(await hoursTaken(ann)).toBe(1);
    await bob.change(id, { time: null });
    expect(await hoursTaken(ann)).toBe(0);
  });

  it('an appointment on a busy day gets a notice', async () => {
    const { bob, notices } = await office();
    await bob.book({ title: 'Leave', date: '2027-03-04', showAs: 'busy' }, 'event');
    await bob.book({ date: '2027-03-04' });
    expect(notices.join()).toMatch(/It overlaps .Leave.* on 2027-03-04, all day\./);
  });

  it('a connected laptop sees busy days, and private time where the option says so', async () => {
    const { host, join, answers } = await runningHost('bob');
    await host.say('schedule event Hush --date 2027-03-04 --security private --show-as busy');
    await host.say('options set private-time busy');
    await host.say('schedule appointment Hush --date 2027-03-05 --time 9:00 --security private');
    const free = await (await join('bob', 'bob')).get('view free --of ann --from 2027-03-04 --to 2027-03-05');
    expect(JSON.stringify(free).match(/2027-03-0\dT\d\d/g)).toEqual(['2027-03-05T10', '2027-03-05T17']);
    expect(answers.join()).not.toContain('Hush');
  }, 60_000);
});

describe('tables', () => {
  const showAs = async (cal) => (await cal.list()).map((row) => `${row.title} ${row.showAs}`).sort();

  it('reads Outlook’s "Show time as"', async () => {
    const rows = [1, 2, 3, 4].map((code) => `n${code},2027-03-04,True,${code}`);
    const cal = await imported(['Subject,Start Date,All day event,Show time as', ...rows].join('\n'));
    expect(await showAs(cal)).toEqual(['n1 busy', 'n2 busy', 'n3 free', 'n4 busy']);
  });

  it.each(['csv', 'json', 'ics', 'list'])('busy and free survive a round trip through %s', async (format) => {
    const cal = await imported(
      vcalendar(event('a', ALL_DAY, 'TRANSP:OPAQUE'), event('b', ALL_DAY), event('c', 'TRANSP:TRANSPARENT')),
    );
    const text = format === 'list' ? JSON.stringify(await cal.list()) : (await cal.exported(format)).text;
    expect(await showAs(await imported(text))).toEqual(['a busy', 'b free', 'c free']);
    expect(await cal.load(text)).toMatchObject({ added: 0, updated: 0 });
  });
});
