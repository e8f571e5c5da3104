import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Failure } from '../../src/model/failure.ts';
import { HttpClient } from '../../src/net/client.ts';
import { element, escaped, xmlDocument } from '../../src/server/dav/xml.ts';
import { discover } from '../../src/sync/providers/caldav/discover.ts';
import { fetchItems, listItems } from '../../src/sync/providers/caldav/items.ts';
import { parseXml } from '../../src/sync/providers/caldav/xml.ts';
import { FUZZING, fuzz, mutatedXml } from '../support/fuzz.ts';
import { eventIcs, xml } from '../support/server.ts';

const HOME = 'https://dav.example.org/ann/';
const MOST_REQUESTS = 50;
const found = (href: string, props: string) =>
  `<response><href>${href}</href><propstat><prop>${props}</prop><status>HTTP/1.1 200 OK</status></propstat></response>`;

/** Gives every request this answer. It opens no connection, since a damaged address could lead anywhere. */
function answering(text: string) {
  let count = 0;
  return Object.assign(new HttpClient({ url: HOME, credentials: null }, {}), {
    async send({ url, method }) {
      if (++count > MOST_REQUESTS) throw new Error('The requests do not end.');
      const [status, body] = method === 'GET' ? [404, ''] : [207, text];
      return { status, headers: {}, body: Buffer.from(body, 'latin1'), url: new URL(url) };
    },
  });
}

// biome-ignore format: a table
const READERS = [
  ['an account', found('/ann/', '<current-user-principal><href>/ann/</href></current-user-principal><C:calendar-home-set><href>/ann/</href></C:calendar-home-set>') +
    found('/ann/work/', '<resourcetype><C:calendar/></resourcetype><displayname>a/b</displayname><A:calendar-color>#336699FF</A:calendar-color>'),
    async (client) => (await discover(client, HOME)).calendars.map(({ url }) => new URL(url))],
  ['a listing', `${found('/ann/a%40b.ics', '<getetag>"1"</getetag>')}<response><href>/ann/c.ics</href><status>HTTP/1.1 404 Not Found</status></response><sync-token>t</sync-token>`,
    async (client) => [...(await listItems(client, { url: HOME, takesEvents: true, takesTasks: true }, 's')).members]],
  ['items', found('/ann/a.ics', `<getetag>"1"</getetag><C:calendar-data>${eventIcs('a')}</C:calendar-data>`),
    async (client) => {
      const fetched = [];
      await fetchItems(client, HOME, [{ name: 'a.ics', etag: null }], (one) => fetched.push(one));
      expect(fetched).toHaveLength(1);
      return fetched.filter(({ type }) => type === 'found');
    }],
];

describe('the CalDAV client', FUZZING, () => {
  it.each(READERS)('reads damaged XML about %s, or fails in words of its own', async (_, sample, read) => {
    let count = 0;
    const property = fc.asyncProperty(mutatedXml(xml('multistatus', sample)), async (text) => {
      try {
        count += (await read(answering(text))).length;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        expect(error.message).not.toMatch(/undefined|NaN|\[object/);
      }
    });
    await fuzz(property, 300);
    expect(count).toBeGreaterThan(0);
  });

  it('passes over a calendar whose address is not on the web', async () => {
    const calendars = ['/ann/work/', 'urn:a'].map((href) => found(href, '<resourcetype><C:calendar/></resourcetype>'));
    const text = xml('multistatus', found('/ann/', '<resourcetype/>') + calendars.join(''));
    expect((await discover(answering(text), HOME)).calendars).toMatchObject([{ url: `${HOME}work/` }]);
  });

  it('reads any text that the server writes as it was, but for what XML cannot hold', () => {
    const unit = fc.oneof(
      fc.constantFrom(...'<>&"\r\n\t]\u0085\u2028\ufffd'),
      fc.string({ unit: 'grapheme', maxLength: 1 }),
    );
    const property = fc.property(fc.string({ unit }), (text) => {
      const body = Buffer.from(xmlDocument('d:prop', [element('d:displayname', escaped(text))]));
      expect(parseXml(body).textContent).toBe(text);
    });
    return fuzz(property, 300);
  });
});
