import { expect, it } from 'vitest';
import { browsing, contextIn } from '../support/browsing.ts';
import { eventIcs, inviting, personal, served } from '../support/server.ts';
import { standIn } from '../support/stand-in.ts';
import { happening, programWith } from '../support/views.ts';

const [ZOOM, MEET] = ['https://zoom.us/j/1?pwd=a&b=$(c);`d`e', 'https://meet.google.com/abc-defg-hij'];
const OPENER = process.platform === 'darwin' ? 'open' : 'xdg-open';
const HTML = '<b>Bring</b> the <a href="https://example.org/plan">plan</a>&#27;[2J';

async function day() {
  const opener = standIn(OPENER);
  const items = [
    happening('Declared off', '20270301T0800', '20270301T0900', 'STATUS:CANCELLED', 'URL:https://zoom.us/j/9'),
    happening('Standup', '20270222T0900', '20270222T1000', 'RRULE:FREQ=DAILY', `LOCATION:${ZOOM}`),
    happening('Review', '20270301T1000', '20270301T1100', `X-GOOGLE-CONFERENCE:${MEET}`, `DESCRIPTION:${HTML}`),
    happening('Local', '20270301T0830', '20270301T0845', 'URL:file:///etc/hostname'),
    happening('Lunch', '20270301T1200', '20270301T1300'),
  ];
  const cal = await programWith(items, { PATH: `${opener.folder}:${process.env.PATH}` });
  const ids = Object.fromEntries((await cal.json('view', 'list')).map(({ title, id }) => [title, id]));
  return { cal, opener, ids };
}

it('opens the link of the meeting that is on or next, as one argument', async () => {
  const { cal, opener } = await day();
  const at = (time: string) => cal.text('join', '--print', '--now', `2027-03-01T${time}`);
  expect([await at('08:00'), await at('09:30'), await at('09:57'), await at('11:00')]).toEqual([
    ZOOM,
    ZOOM,
    MEET,
    ZOOM,
  ]);
  expect(await cal.json('join', 'standup', '--dry-run')).toMatchObject({
    start: '2027-03-01T09:00:00+01:00',
    opened: false,
  });
  expect(opener.calls()).toEqual([]);
  expect(await cal.text('join')).toMatch(/^Joining .*Standup/);
  expect(opener.calls().map(({ words }) => words)).toEqual([[ZOOM]]);
});

it('says why it opens nothing', async () => {
  const { cal, opener, ids } = await day();
  expect([await cal.codes('join', ids.Local), await cal.codes('join', ids.Lunch)]).toEqual([
    ['link-unsafe'],
    ['link-missing'],
  ]);
  expect(await cal.codes('edit', 'change', ids.Lunch, '--url', 'soon', '--conference', 'file:///x')).toEqual([
    'url-invalid',
    'conference-invalid',
  ]);
  expect(opener.calls()).toEqual([]);
  opener.failWith('no browser');
  const { exitCode, stderr } = await cal.run(['join', ids.Review]);
  expect([exitCode, stderr]).toEqual([3, expect.stringContaining(`open the link yourself: ${MEET}`)]);
});

it('shows HTML details as text, and leaves them as they are in JSON', async () => {
  const { cal, ids } = await day();
  const text = 'Bring the plan <https://example.org/plan>\ufffd[2J';
  expect(await cal.text('view', 'item', ids.Review)).toContain(text);
  expect(await cal.text('view', 'list', '--columns', 'details')).toContain(text);
  expect(await cal.text('file', 'print', 'day', '--output', '-')).toContain('Bring the plan &lt;https');
  expect(await cal.json('view', 'item', ids.Review)).toMatchObject({
    details: HTML,
    url: null,
    conference: MEET,
    attachments: [],
  });
});

it('joins the selected item of the full-screen view with v', async () => {
  const opener = standIn(OPENER);
  const context = contextIn(undefined, { env: { PATH: `${opener.folder}:${process.env.PATH}` } });
  await context.schedule('appointment', 'Call', {
    date: 'today',
    time: '9:00',
    url: MEET,
    details: '<b>Bold</b> move',
  });
  const { press } = await browsing(context);
  expect(await press()).toContain('Bold move');
  expect(await press('v')).toContain('Joining "Call"');
  expect(opener.calls().map(({ words }) => words)).toEqual([[MEET]]);
});

const LINKS = [
  'URL:https://example.org/secret',
  `CONFERENCE;VALUE=URI:${MEET}`,
  'ATTACH:https://example.org/secret.pdf',
];
const MEETING = ['CLASS:CONFIDENTIAL', ...inviting('ann', 'bob')];

it('shows the links of a confidential meeting to its attendees alone, over CalDAV', async () => {
  const { ann, bob, cy } = await served();
  await ann.put(personal('ann', 'm.ics'), eventIcs('m', ...MEETING, ...LINKS, `X-GOOGLE-CONFERENCE:${MEET}`));
  const [[copy], [masked]] = [await bob.items(personal('bob')), await cy.items(personal('ann'))];
  for (const line of LINKS) expect(copy.text).toContain(line);
  expect(masked.text).toContain('SUMMARY:Busy');
  expect(masked.text).not.toMatch(/secret|meet\.google/);
});

it('takes the answer of a client that drops links, but lets no attendee change one', async () => {
  const { ann, bob } = await served();
  await ann.put(personal('ann', 'm.ics'), eventIcs('m', ...MEETING, ...LINKS));
  const [{ href, text }] = await bob.items(personal('bob'));
  expect((await bob.put(href, text.replace(MEET, 'https://example.org/mine'))).status).toBe(403);
  const answer = text
    .replace(/^(URL|CONFERENCE|ATTACH).*\r\n/gm, '')
    .replace(/^ATTENDEE.*bob@.*/m, 'ATTENDEE;PARTSTAT=ACCEPTED:mailto:bob@example.org');
  expect((await bob.put(href, answer)).status).toBe(204);
  const [[own], [original]] = [await bob.items(personal('bob')), await ann.items(personal('ann'))];
  for (const line of LINKS) expect(own.text).toContain(line);
  expect(original.text).toMatch(/ACCEPTED.*bob@/);
});
