import { describe, expect, it } from 'vitest';
import { eventIcs, personal, served, xml } from '../support/server.ts';

describe('the server', () => {
  it('is not upset by an END that nothing began', async () => {
    const { ann } = await served();
    const { status } = await ann.put(personal('ann', 'a.ics'), `${eventIcs('a')}END:VEVENT\r\nEND:VCALENDAR\r\n`);
    expect(status).toBe(201);
  });

  it('keeps the letters of XML in Latin-1', async () => {
    const { ann } = await served();
    const body = xml('propertyupdate', '<set><prop><displayname>Büro</displayname></prop></set>');
    await ann.multi(
      'PROPPATCH',
      personal('ann'),
      Buffer.from(body.replace('?>', ' encoding="ISO-8859-1"?>'), 'latin1'),
    );
    expect(await ann.propfind(personal('ann'), '<displayname/>')).toMatchObject([{ props: { displayname: 'Büro' } }]);
  });
});
