import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fixture } from '../interchange/support/transfer.ts';
import { FUZZING, fuzz, mutants, mutatedXml } from '../support/fuzz.ts';
import { eventIcs, inviting, personal, responsesIn, served, xml } from '../support/server.ts';

const HOME = personal('ann');
const RANGE = 'start="20270301T000000Z" end="20270401T000000Z"';
const TOKYO =
  'BEGIN:VCALENDAR\nBEGIN:VTIMEZONE\nTZID:Tokyo\nBEGIN:STANDARD\nDTSTART:19700101T000000\nTZOFFSETFROM:+0900\nTZOFFSETTO:+0900\nEND:STANDARD\nEND:VTIMEZONE\nEND:VCALENDAR';
const SETTING = `<set><prop><displayname>Work</displayname><A:calendar-color>#336699FF</A:calendar-color><A:calendar-order>2</A:calendar-order><C:calendar-timezone>${TOKYO}</C:calendar-timezone><x:note xmlns:x="urn:x">a<x:b c="d"/></x:note></prop></set>`;
// biome-ignore format: a table
const REQUESTS = [
  ['PROPFIND', HOME, xml('propfind', '<prop><getetag/><displayname/><CS:getctag/><x:note xmlns:x="urn:x"/></prop>')],
  ['PROPPATCH', HOME, xml('propertyupdate', `${SETTING}<remove><prop><C:calendar-description/></prop></remove>`)],
  ['MKCALENDAR', '/dav/calendars/ann/work/', xml('C:mkcalendar', SETTING)],
  ['REPORT', HOME, xml('C:calendar-query', `<prop><C:calendar-data><C:expand ${RANGE}/></C:calendar-data></prop><C:filter><C:comp-filter name="VCALENDAR"><C:comp-filter name="VEVENT"><C:time-range ${RANGE}/><C:prop-filter name="SUMMARY"><C:text-match collation="i;octet">a</C:text-match></C:prop-filter></C:comp-filter></C:comp-filter></C:filter><C:timezone>${TOKYO}</C:timezone>`)],
  ['REPORT', HOME, xml('C:calendar-multiget', `<prop><C:calendar-data><C:comp name="VCALENDAR"><C:prop name="VERSION"/><C:allcomp/></C:comp></C:calendar-data></prop><href>${HOME}a.ics</href>`)],
  ['REPORT', HOME, xml('sync-collection', '<sync-token></sync-token><sync-level>1</sync-level><limit><nresults>10</nresults></limit><prop><getetag/></prop>')],
  ['REPORT', HOME, xml('C:free-busy-query', `<C:time-range ${RANGE}/>`)],
  ['REPORT', HOME, xml('expand-property', '<property name="owner" namespace="DAV:"><property name="displayname"/></property>')],
  ['REPORT', '/dav/principals/', xml('principal-property-search', '<property-search><prop><displayname/></prop><match>b</match></property-search><prop><displayname/></prop>')],
];

/** The server's answer, which must be well-formed and no fault of its own. */
async function answered({ ann, logged }, ...request) {
  const answer = await ann.send(...request);
  expect(answer.status, logged.splice(0).join('')).toBeLessThan(500);
  if (answer.headers['content-type']?.includes('xml')) responsesIn(answer.text.replaceAll('\ufffd', ''));
  return answer;
}

describe('the server', FUZZING, () => {
  it('answers damaged XML with well-formed XML or a refusal, and can still list what it stored', async () => {
    const server = await served();
    const { ann } = server;
    await ann.put(`${HOME}a.ics`, eventIcs('a', 'RRULE:FREQ=WEEKLY'));
    const isTaken = async ([method, path, sample], body = sample) => {
      const depth = method === 'PROPFIND' || /C:(calendar|free-busy)-query/.test(sample) ? '1' : '0';
      const { status } = await answered(server, method, path, Buffer.from(body, 'latin1'), { depth });
      if (status < 300 && (method === 'PROPPATCH' || method === 'MKCALENDAR')) {
        const listing = await answered(server, 'PROPFIND', path, xml('propfind', '<allprop/>'), { depth: '0' });
        expect(listing.status).toBe(207);
        if (method === 'MKCALENDAR') await answered(server, 'DELETE', path);
      }
      return status < 300;
    };
    for (const request of REQUESTS) expect(await isTaken(request), request[2]).toBe(true);
    const damaged = fc.oneof(...REQUESTS.map((request) => fc.tuple(fc.constant(request), mutatedXml(request[2]))));
    const property = fc.asyncProperty(damaged, async ([request, body]) => {
      await isTaken(request, body);
    });
    await fuzz(property, 400);
  });

  it('refuses a damaged item, or serves one that it takes again', async () => {
    const server = await served();
    const { ann } = server;
    const path = `${HOME}a.ics`;
    const put = (body) => answered(server, 'PUT', path, body, { 'content-type': 'text/calendar' });
    const samples = [
      fixture('ics/zone-defined-only-by-the-file.ics'),
      eventIcs('a', 'RRULE:FREQ=WEEKLY;COUNT=9', ...inviting('ann', 'bob', 'oak')),
    ];
    let stored = 0;
    const property = fc.asyncProperty(fc.oneof(...samples.map((sample) => mutants(sample))), async (text) => {
      if ((await put(Buffer.from(text, 'latin1'))).status >= 300) return;
      stored++;
      const again = await put((await ann.get(path)).text);
      expect(again.status, again.text).toBe(204);
      expect(await ann.items(HOME)).toHaveLength(1);
      await answered(server, 'DELETE', path);
    });
    await fuzz(property, 100);
    expect(stored).toBeGreaterThan(0);
  });
});
