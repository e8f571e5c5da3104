import fc from 'fast-check';
import { expect, it } from 'vitest';
import { htmlText } from '../../../src/format/text/html-text.ts';
import { readable } from '../../../src/format/text/readable-details.ts';
import { icalCodec } from '../../../src/interchange/ical/codec.ts';
import { EMPTY_FACTS } from '../../../src/model/item/fields.ts';
import { conferenceOf, openableLink, typedLink } from '../../../src/model/item/links.ts';
import { derive } from '../../../src/store/derive/derive.ts';
import { vcalendar } from '../../support/ics.ts';
import { happening } from '../../support/views.ts';

const ZOOM = 'https://us02web.zoom.us/j/8123?pwd=aB.1&from=addon';
const MEET = 'https://meet.google.com/abc-defg-hij';
const TEAMS = 'https://teams.microsoft.com/l/meetup-join/19%3ameeting_x%40thread.v2/0?context=%7b%22Tid%22%7d';
const safe = (link: string) =>
  `https://eur03.safelinks.protection.outlook.com/?url=${encodeURIComponent(link)}&data=05`;
const google = (link: string) => `https://www.google.com/url?q=${encodeURIComponent(link)}&sa=D`;
const found = (details: string) => conferenceOf({ ...EMPTY_FACTS, details });
const file = (...lines: string[]) =>
  Buffer.from(vcalendar(happening('Call', '20270301T0900', '20270301T1000', ...lines)));
const unfolded = (item) => icalCodec.write(item).toString().replaceAll('\r\n ', '');

it.each([
  ZOOM,
  MEET,
  TEAMS,
  'https://teams.live.com/meet/93?p=x',
  'https://acme.webex.com/acme/j.php?MTID=m1',
  'https://acme.webex.com/meet/ann',
  'https://meet.jit.si/OurRoom',
  'zoommtg://zoom.us/join?confno=1',
  'msteams:/l/meetup-join/19',
])('finds %s in a sentence, in brackets, in HTML and in wrappers', (link) => {
  const texts = [
    `Help: https://support.zoom.us/hc/1. Join at ${link}.`,
    `Join now<${link}>`,
    `(see ${link})`,
    `[${link}](${link})`,
    `<a href="${link.replaceAll('&', '&amp;')}">here</a>`,
    safe(link),
    `<a href='${google(link).replaceAll('&', '&amp;')}'>here</a>`,
    safe(google(link)),
  ];
  expect(texts.map(found)).toEqual(texts.map(() => link));
});

it('finds a link that is written without its scheme', () => {
  expect(found('Call: meet.google.com/abc-defg-hij, at nine')).toBe(MEET);
});

it.each([
  'https://zoom.us.example.org/j/1',
  'https://notzoom.us/j/1',
  'notzoom.us/j/1',
  'https://zoom.us@example.org/j/1',
  'https://example.org\\@zoom.us/j/1',
  'https://example.org/zoom.us/j/1',
  'https://example.org/?next=https://zoom.us/j/1',
  'https://z\u043e\u043em.us/j/1',
  'https://meet.google.com.example.org/abc-defg-hij',
  'https://teams.microsoft.com/meetingOptions/?id=1',
  'https://meet.jit.si/static/dialInInfo.html?room=x',
  'ftp://zoom.us/j/1',
  safe('https://zoom.us.example.org/j/1'),
  google('javascript://zoom.us/j/1'),
  `https://safelinks.protection.outlook.com.example.org/?url=${encodeURIComponent(ZOOM)}`,
])('takes %s for no meeting link', (text) => {
  expect(found(text)).toBeNull();
});

it('gives a program only a link of a known scheme, without a space, a quote or a control', () => {
  const starts = fc.constantFrom(
    '',
    '-',
    ' ',
    'https://example.org/',
    'file:///',
    'javascript:',
    'zoommtg://',
    'ms-msdt:/',
  );
  fc.assert(
    fc.property(starts, fc.string({ unit: 'binary-ascii' }), (start, rest) => {
      expect(openableLink(start + rest) ?? 'https://').toMatch(/^(https|zoommtg):\/\/[!#-[\]-~]*$/);
    }),
    { seed: 5 },
  );
  expect(openableLink('https://example.org/a b')).toBe('https://example.org/a%20b');
});

it('reads a typed link, and nothing else', () => {
  expect(['example.org/a', 'mailto:bob@example.org', 'soon', 'https://', 'https://a.org\nX:1'].map(typedLink)).toEqual([
    'https://example.org/a',
    'mailto:bob@example.org',
    null,
    null,
    null,
  ]);
});

it.each([
  [[`X-GOOGLE-CONFERENCE:${MEET}`, `LOCATION:${ZOOM}`], MEET],
  [['X-MICROSOFT-ONLINEMEETINGCONFLINK:conf:sip:a@example.org', `X-MICROSOFT-SKYPETEAMSMEETINGURL:${TEAMS}`], TEAMS],
  [
    [
      'CONFERENCE;FEATURE=PHONE:tel:+1-555',
      'CONFERENCE;FEATURE=CHAT:https://a.org/c',
      'CONFERENCE;FEATURE=AUDIO,VIDEO:https://a.org/v',
    ],
    'https://a.org/v',
  ],
  [['CONFERENCE:file:///etc/passwd', `LOCATION:Oak\\; ${ZOOM}`, `DESCRIPTION:${MEET}`], ZOOM],
  [[`URL:${MEET}`], MEET],
  [['URL:https://example.org/agenda'], null],
])('gives the properties %j the conference %s', (lines, link) => {
  expect(conferenceOf(icalCodec.read(file(...lines)).main)).toBe(link);
});

it('replaces every stated link by a new conference, and keeps the telephone number', () => {
  const item = icalCodec.read(file(`X-GOOGLE-CONFERENCE:${MEET}`, 'CONFERENCE;FEATURE=PHONE:tel:+1-555'));
  const text = unfolded({ ...item, main: { ...item.main, conference: ZOOM } });
  expect(text.match(/.*CONFERENCE.*/g)).toEqual([
    `CONFERENCE;VALUE=URI:${ZOOM}`,
    'CONFERENCE;FEATURE=PHONE:tel:+1-555',
  ]);
});

it('indexes only the name of an inline file, and keeps its content through an edit', () => {
  const content = 'QUJD'.repeat(50_000);
  const inline = `ATTACH;ENCODING=BASE64;VALUE=BINARY;X-FILENAME=plan.pdf:${content}`;
  const { item, ...indexed } = derive(
    file(inline, `ATTACH:data:text/plain;base64,${content}`, `URL:data:,${content}`, 'ATTACH:https://a.org/1,2'),
  );
  expect(item.main.attachments).toEqual(['plan.pdf', 'unnamed file', 'https://a.org/1,2']);
  expect(JSON.stringify(indexed).length).toBeLessThan(1000);
  expect(unfolded({ ...item, main: { ...item.main, attachments: ['plan.pdf', 'https://a.org/3'] } })).toContain(
    `${inline}\r\nATTACH:https://a.org/3\r\n`,
  );
});

it.each([
  [
    '<b>Agenda</b><br><ul>\n<li>Q&amp;A</li>\n<li><a href="https://a.org/x">Notes</a></li></ul>',
    'Agenda\n\n• Q&A\n• Notes <https://a.org/x>',
  ],
  ['<b>Hi</b>\nAsk Bob <bob@example.org>\nor <https://a.org>', 'Hi\nAsk Bob <bob@example.org>\nor <https://a.org>'],
  ['<html><head><style>p{}</style></head><body><p>One\ntwo</p><script>x()</script></body></html>', 'One two'],
  ['<table><tr><td>ID</td><td>12</td></tr><tr><td>PIN</td><td>34</td></tr></table>', 'ID 12\nPIN 34'],
  [`<a href="${google(MEET)}">${MEET}</a>`, MEET],
  ['if a<b and c>d, ask Bob <b@example.org> &amp; co', 'if a<b and c>d, ask Bob <b@example.org> &amp; co'],
])('shows the details %j as %j', async (details, text) => {
  expect(await readable({ details })).toEqual({ details: text });
});

it('reads HTML that is nested thousands deep', () => {
  expect(htmlText(`Top${'<div>'.repeat(5000)}deep`)).toMatch(/^Top/);
});
