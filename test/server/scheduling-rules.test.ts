import { describe, expect, test } from 'vitest';
import { planStep } from '../../src/model/history/plan-step.ts';
import { component, vcalendar } from '../support/ics.ts';
import { event, eventIcs, inviting, personal, served, xml } from '../support/server.ts';
import { smtpServer } from '../support/smtp.ts';

const M = personal('ann', 'm.ics');
const WEEKLY = 'RRULE:FREQ=WEEKLY;COUNT=4';
const OUT = 'ATTENDEE;PARTSTAT=NEEDS-ACTION:mailto:out@example.com';
const linesOf = (text: string, user: string) => text.match(new RegExp(`^ATTENDEE.*:${user}@.*`, 'gm')) ?? [];
const answersOf = (text: string, user: string) => linesOf(text, user).map((line) => /PARTSTAT=([\w-]+)/.exec(line)[1]);
const statusOf = (text: string, user: string) => /SCHEDULE-STATUS=([\d.]+)/.exec(linesOf(text, user)[0])?.[1];
const answered = (text: string, user: string, answer: string) =>
  text.replace(linesOf(text, user)[0], (line) => line.replace(/(?<=PARTSTAT=)[\w-]+/, answer));
const marked = (text: string, user: string, parameter: string) =>
  text.replace(linesOf(text, user)[0], (line) => line.replace('ATTENDEE', `ATTENDEE;${parameter}`));
const adding = (text: string, ...lines: string[]) => text.replace('END:VEVENT', [...lines, 'END:VEVENT'].join('\r\n'));
const retitled = (text: string) => text.replaceAll('SUMMARY:m', 'SUMMARY:Plans');
const under = ({ tag }) => ({ 'if-schedule-tag-match': tag });
const mailed = ({ received }) => received.map(({ to, mail }) => `${to} ${mail.attachments[0].method}`);

async function office(mailOptions = {}) {
  const world = await served({}, mailOptions);
  const read = async (user: string) => {
    const [copy] = await world[user].items(personal(user));
    return copy && { ...copy, tag: (await world[user].get(copy.href)).headers['schedule-tag'] };
  };
  const change = async (user: string, how: (text: string) => string) => {
    const { href, text, etag } = await read(user);
    expect((await world[user].put(href, how(text), { 'if-match': etag })).status).toBe(204);
  };
  const inbox = (user: string) => world[user].items(`/dav/inbox/${user}/`);
  const textOf = async (user: string) => (await read(user)).text;
  const accept = (user: string) => change(user, (text) => answered(text, user, 'ACCEPTED'));
  return { ...world, read, change, inbox, textOf, accept };
}

async function invited(more: string[] = [], mailOptions = {}) {
  const world = await office(mailOptions);
  const original = eventIcs('m', ...inviting('ann', 'bob', 'cy'), ...more);
  await world.ann.put(M, original);
  return { ...world, original };
}

describe('the schedule tag', () => {
  test('changes with an attendee’s own answer, so that their other device cannot undo it', async () => {
    const { bob, read, accept, textOf } = await invited();
    const old = await read('bob');
    await accept('bob');
    expect((await bob.put(old.href, old.text, under(old))).status).toBe(412);
    expect((await bob.send('DELETE', old.href, undefined, under(old))).status).toBe(412);
    expect(answersOf(await textOf('ann'), 'bob')).toEqual(['ACCEPTED']);
  });

  const second = (range: string) =>
    event(
      'm',
      `RECURRENCE-ID${range}:20270311T090000Z`,
      'DTSTART:20270311T090000Z',
      'DURATION:PT1H',
      ...inviting('ann', 'bob', 'cy'),
    );
  const overriding = (range: string) => (text: string) =>
    text.replace('END:VCALENDAR', `${answered(second(range), 'bob', 'DECLINED').trimEnd()}\r\nEND:VCALENDAR`);
  test.each([
    ['an exception date', (text: string) => adding(text, 'EXDATE:20270311T090000Z')],
    ['an override', overriding('')],
    ['an override of the rest', overriding(';RANGE=THISANDFUTURE')],
  ])('stays when another declines by %s, and that answer outlives saves of older copies', async (_, decline) => {
    const { ann, cy, read, change, accept, textOf } = await invited([WEEKLY]);
    const [anns, cys] = [await read('ann'), await read('cy')];
    await accept('bob');
    await change('bob', decline);
    expect([(await read('ann')).tag, (await read('cy')).tag]).toEqual([anns.tag, cys.tag]);
    expect((await cy.put(cys.href, answered(cys.text, 'cy', 'TENTATIVE'), under(cys))).status).toBe(204);
    expect(answersOf(await textOf('cy'), 'bob')).toEqual(['ACCEPTED', 'DECLINED']);
    expect((await ann.put(M, retitled(anns.text), under(anns))).status).toBe(204);
    const text = await textOf('ann');
    expect([answersOf(text, 'bob'), answersOf(text, 'cy')]).toEqual([
      ['ACCEPTED', 'DECLINED'],
      ['TENTATIVE', 'TENTATIVE'],
    ]);
    expect(text).not.toContain('SUMMARY:m');
    expect(await textOf('bob')).toMatch(/DECLINED|EXDATE/);
  });

  test('comes with a MOVE, which tells nobody', async () => {
    const smtp = await smtpServer();
    const { ann, bob, read, accept, stop } = await invited([OUT], { 'smtp-url': smtp.url });
    await accept('bob');
    const cys = await read('cy');
    for (const [one, user] of [
      [bob, 'bob'],
      [ann, 'ann'],
    ]) {
      const destination = `/dav/calendars/${user}/work/m.ics`;
      await one.send('MKCALENDAR', `/dav/calendars/${user}/work/`);
      const { status, headers } = await one.send('MOVE', (await read(user)).href, undefined, { destination });
      expect([status, headers['schedule-tag']]).toEqual([201, expect.stringMatching(/^".+"$/)]);
      expect((await one.get(destination)).headers['schedule-tag']).toBe(headers['schedule-tag']);
    }
    expect(await read('cy')).toEqual(cys);
    await stop();
    expect(mailed(smtp)).toEqual(['out@example.com REQUEST']);
  });

  test('lets the organiser’s client record the mailed answer of someone outside, which an older copy does not undo', async () => {
    const { ann, read, textOf } = await invited([OUT]);
    const old = await read('ann');
    await ann.put(M, answered(old.text, 'out', 'ACCEPTED'), under(old));
    await ann.put(M, retitled(old.text), under(old));
    expect(answersOf(await textOf('ann'), 'out')).toEqual(['ACCEPTED']);
  });
});

describe('asking again', () => {
  const reset = (text: string) => answered(text, 'bob', 'NEEDS-ACTION');
  test.each([
    ['a reset under the ETag', reset, ({ etag }) => ({ 'if-match': etag })],
    ['a reset under the schedule tag', reset, under],
    ['a reset with another change', (text: string) => retitled(reset(text)), () => ({})],
    [
      'the first invitation once more',
      () => eventIcs('m', ...inviting('ann', 'bob', 'cy')).replace(/NEEDS-ACTION(?=:mailto:cy)/, 'ACCEPTED'),
      () => ({}),
    ],
    ['SCHEDULE-FORCE-SEND', (text: string) => marked(text, 'bob', 'SCHEDULE-FORCE-SEND=REQUEST'), under],
  ])('%s puts the meeting to that attendee alone', async (_, how, headers) => {
    const { ann, bob, read, accept, inbox, textOf } = await invited();
    await bob.send('DELETE', (await inbox('bob'))[0].href);
    for (const user of ['bob', 'cy']) await accept(user);
    const copy = await read('ann');
    expect((await ann.put(M, how(copy.text), headers(copy))).status).toBe(204);
    for (const text of [await textOf('ann'), await textOf('bob')]) {
      expect([...answersOf(text, 'bob'), ...answersOf(text, 'cy')]).toEqual(['NEEDS-ACTION', 'ACCEPTED']);
      expect(text).not.toContain('FORCE-SEND');
    }
    expect([(await inbox('bob')).length, (await inbox('cy')).length]).toEqual([1, 0]);
  });

  test('a copy from before the answer resets nobody, even without a precondition', async () => {
    const { ann, accept, textOf, original } = await invited();
    const stale = await textOf('ann');
    await accept('bob');
    for (const text of [stale, retitled(original)]) await ann.put(M, text);
    expect(answersOf(await textOf('bob'), 'bob')).toEqual(['ACCEPTED']);
  });

  test('a forced request reaches someone who deleted the meeting, and someone outside under the same SEQUENCE', async () => {
    const smtp = await smtpServer();
    const { bob, read, change, stop } = await invited([OUT, 'ATTENDEE:mailto:other@example.com'], {
      'smtp-url': smtp.url,
    });
    await bob.send('DELETE', (await read('bob')).href);
    await change('ann', (text) =>
      ['bob', 'out'].reduce((sum, user) => marked(sum, user, 'SCHEDULE-FORCE-SEND=REQUEST'), text),
    );
    expect(answersOf((await read('bob')).text, 'bob')).toEqual(['NEEDS-ACTION']);
    await stop();
    expect(mailed(smtp).slice(1)).toEqual(['out@example.com REQUEST']);
    const again = Buffer.from(smtp.received[1].mail.attachments[0].content).toString();
    expect([again.includes('SEQUENCE:0'), again.includes('SCHEDULE-')]).toEqual([true, false]);
  });

  test('an attendee forces a reply', async () => {
    const smtp = await smtpServer();
    const { bob, change, textOf, stop } = await office({ 'smtp-url': smtp.url });
    await bob.put(personal('bob', 'm.ics'), answered(eventIcs('m', ...inviting('stranger', 'bob')), 'bob', 'ACCEPTED'));
    await change('bob', (text) => text.replace('ORGANIZER', 'ORGANIZER;SCHEDULE-FORCE-SEND=REPLY'));
    expect(await textOf('bob')).toContain('ORGANIZER;SCHEDULE-STATUS=1.0:');
    await stop();
    expect(mailed(smtp)).toEqual(['stranger@example.org REPLY', 'stranger@example.org REPLY']);
  });
});

describe('the organiser', () => {
  test('taken off a meeting cancels it and frees its room, and put back invites again', async () => {
    const smtp = await smtpServer();
    const { ann, change, textOf, stop, original } = await invited([OUT, inviting('ann', 'oak')[1]], {
      'smtp-url': smtp.url,
    });
    await change('ann', (text) => text.replace(/^ORGANIZER.*\r?\n/m, ''));
    expect(await textOf('bob')).toMatch(/ORGANIZER.*STATUS:CANCELLED/s);
    expect(await textOf('ann')).not.toContain('X-CALTOOL-ROOM');
    await ann.put(M, original);
    expect(await textOf('bob')).not.toContain('CANCELLED');
    await stop();
    expect(mailed(smtp)).toEqual(['REQUEST', 'CANCEL', 'REQUEST'].map((method) => `out@example.com ${method}`));
  });

  test('is the same in all occurrences', async () => {
    const { ann } = await office();
    const other = event('m', 'RECURRENCE-ID:20270311T090000Z', ...inviting('cy', 'bob'));
    expect(await ann.put(M, vcalendar(event('m', WEEKLY, ...inviting('ann', 'bob')), other))).toMatchObject({
      status: 403,
      text: expect.stringContaining('same-organizer-in-all-components'),
    });
  });

  test('who deletes a calendar cancels its coming meetings, and an attendee declines them', async () => {
    const { ann, cy, textOf } = await invited();
    expect((await cy.send('DELETE', personal('cy'))).status).toBe(204);
    expect(answersOf(await textOf('ann'), 'cy')).toEqual(['DECLINED']);
    expect((await ann.send('DELETE', personal('ann'))).status).toBe(204);
    expect(await textOf('bob')).toContain('STATUS:CANCELLED');
  });
});

describe('an attendee’s copy', () => {
  const ALARM = [
    'BEGIN:VALARM',
    'UID:a1',
    'ACTION:DISPLAY',
    'DESCRIPTION:Take the slides',
    'TRIGGER:-PT15M',
    'REPEAT:2',
    'DURATION:PT5M',
    'ACKNOWLEDGED:20270304T084600Z',
    'END:VALARM',
  ];
  const OWN = [
    'X-MOZ-LASTACK:20270304T084600Z',
    'X-MOZ-SNOOZE-TIME:20270304T085000Z',
    'COLOR:teal',
    'X-SOME-APP-PINNED:1',
  ];
  const ANNS = [
    'X-MOZ-LASTACK:20270101T000000Z',
    'X-AGENDA:old',
    'X-DROPPED:1',
    'BEGIN:VALARM',
    'ACTION:DISPLAY',
    'DESCRIPTION:Hers',
    'TRIGGER:-PT15M',
    'END:VALARM',
  ];

  test('keeps their alarms and properties through the organiser’s edit, and gets none of the organiser’s', async () => {
    const { change, textOf } = await invited(ANNS);
    await change('bob', (text) => adding(text, ...OWN, ...ALARM));
    await change('ann', (text) =>
      retitled(text)
        .replace('X-AGENDA:old', 'X-AGENDA:new')
        .replace(/X-DROPPED.*\r?\n/, ''),
    );
    const text = (await textOf('bob')).replaceAll('\r', '');
    for (const part of [...OWN, ALARM.join('\n'), 'SUMMARY:Plans', 'X-AGENDA:new']) expect(text).toContain(part);
    expect(text).not.toMatch(/Hers|20270101|X-DROPPED|X-AGENDA:old/);
    expect(await textOf('cy')).not.toMatch(/X-MOZ|VALARM|PINNED/);
  });

  test('keeps what they stored with one occurrence', async () => {
    const { change, textOf } = await invited([WEEKLY]);
    const override = event(
      'm',
      'RECURRENCE-ID:20270311T090000Z',
      'DTSTART:20270311T090000Z',
      'DURATION:PT1H',
      ...inviting('ann', 'bob', 'cy'),
      OWN[0],
    );
    await change('bob', (text) => text.replace('END:VCALENDAR', `${override.trimEnd()}\r\nEND:VCALENDAR`));
    await change('ann', retitled);
    const entries = (await textOf('bob')).split('BEGIN:VEVENT').slice(1);
    expect(entries.map((text) => [text.includes('SUMMARY:Plans'), text.includes(OWN[0])])).toEqual([
      [true, false],
      [true, true],
    ]);
  });

  test('that is uploaded anew with an answer passes it on', async () => {
    const { bob, read, textOf } = await invited();
    const { href, text } = await read('bob');
    await bob.send('DELETE', href);
    await bob.put(personal('bob', 'again.ics'), answered(text, 'bob', 'ACCEPTED'), { 'if-none-match': '*' });
    expect(answersOf(await textOf('ann'), 'bob')).toEqual(['ACCEPTED']);
  });

  test('can be answered by a client that drops the properties which it does not know', async () => {
    const { change, textOf } = await invited([inviting('ann', 'oak')[1]]);
    await change('bob', (text) => answered(text, 'bob', 'ACCEPTED').replace(/^X-.*\r?\n/gm, ''));
    expect(answersOf(await textOf('ann'), 'bob')).toEqual(['ACCEPTED']);
    expect(await textOf('bob')).toContain('X-CALTOOL-ROOM:Oak/1');
  });

  test('is not put into a calendar for tasks', async () => {
    const { ann, bob } = await office();
    const tasks = '<C:supported-calendar-component-set><C:comp name="VTODO"/></C:supported-calendar-component-set>';
    await bob.send('MKCALENDAR', '/dav/calendars/bob/chores/', xml('C:mkcalendar', `<set><prop>${tasks}</prop></set>`));
    await bob.send('DELETE', personal('bob'));
    await ann.put(M, eventIcs('m', ...inviting('ann', 'bob')));
    const counts = [await bob.items('/dav/calendars/bob/chores/'), await bob.items(personal('bob'))];
    expect(counts.map(({ length }) => length)).toEqual([0, 1]);
  });

  test('takes the SEQUENCE of an update from an organiser outside', async () => {
    const { bob, change, textOf } = await office();
    await bob.put(personal('bob', 'm.ics'), eventIcs('m', 'SEQUENCE:1', ...inviting('stranger', 'bob')));
    await change('bob', (text) => retitled(text).replace('SEQUENCE:1', 'SEQUENCE:2'));
    expect(await textOf('bob')).toContain('SEQUENCE:2');
  });
});

describe('SCHEDULE-AGENT', () => {
  test.each(['CLIENT', 'NONE', 'X-OTHER'])(
    '%s keeps the server away from an attendee until it is taken off',
    async (agent) => {
      const smtp = await smtpServer();
      const { ann, read, change, textOf, stop } = await office({ 'smtp-url': smtp.url });
      const parameter = `SCHEDULE-AGENT=${agent}`;
      const text = answered(eventIcs('m', ...inviting('ann', 'bob', 'cy'), OUT), 'bob', 'ACCEPTED');
      await ann.put(M, marked(marked(text, 'bob', parameter), 'out', parameter));
      const stored = await textOf('ann');
      expect([await read('bob'), statusOf(stored, 'bob'), answersOf(stored, 'bob')]).toEqual([
        undefined,
        undefined,
        ['ACCEPTED'],
      ]);
      expect(await textOf('cy')).not.toContain('SCHEDULE-');
      await change('ann', (own) => own.replaceAll(`;${parameter}`, ''));
      expect(answersOf(await textOf('bob'), 'bob')).toEqual(['ACCEPTED']);
      await stop();
      expect(mailed(smtp)).toEqual(['out@example.com REQUEST']);
    },
  );

  test('cancels the copy of an attendee whom the client takes over, and of nobody else', async () => {
    const { change, textOf } = await invited();
    await change('ann', (text) => marked(text, 'bob', 'SCHEDULE-AGENT=CLIENT'));
    expect([(await textOf('bob')).includes('CANCELLED'), (await textOf('cy')).includes('CANCELLED')]).toEqual([
      true,
      false,
    ]);
  });

  test('on the organiser keeps an attendee’s answer and deletion from them', async () => {
    const { bob, read, change } = await invited();
    const anns = await read('ann');
    await change('bob', (text) =>
      answered(text, 'bob', 'ACCEPTED').replace('ORGANIZER', 'ORGANIZER;SCHEDULE-AGENT=CLIENT'),
    );
    await bob.send('DELETE', (await read('bob')).href);
    expect(await read('ann')).toEqual(anns);
  });
});

describe('SCHEDULE-STATUS', () => {
  test('tells both sides that an answer arrived, and is in no message', async () => {
    const { accept, textOf, inbox } = await invited();
    await accept('bob');
    expect([statusOf(await textOf('ann'), 'bob'), statusOf(await textOf('ann'), 'cy')]).toEqual(['2.0', '1.2']);
    expect(await textOf('bob')).toContain('ORGANIZER;SCHEDULE-STATUS=1.2:');
    expect((await inbox('ann'))[0].text).not.toContain('SCHEDULE-');
  });

  test('says that mail was refused, and leaves the meeting to be undone', async () => {
    const smtp = await smtpServer({ refused: ['out@example.com'] });
    const { textOf, read, apply } = await invited([OUT, 'ATTENDEE:mailto:other@example.com'], { 'smtp-url': smtp.url });
    await expect.poll(async () => statusOf(await textOf('ann'), 'out'), { timeout: 20_000 }).toBe('5.1');
    expect(statusOf(await textOf('ann'), 'other')).toBe('1.0');
    await apply((workspace) => planStep(workspace, 'undo', {}));
    expect(await read('ann')).toBeUndefined();
  });

  test('says that a task reached nobody', async () => {
    const { ann, read, textOf } = await office();
    const put = await ann.put(M, vcalendar(component('VTODO', 'UID:m', 'SUMMARY:m', ...inviting('ann', 'bob'), OUT)));
    const text = await textOf('ann');
    expect([statusOf(text, 'bob'), statusOf(text, 'out'), await read('bob')]).toEqual(['5.3', '5.3', undefined]);
    expect(put.headers['schedule-tag']).toBe((await read('ann')).tag);
  });

  test('says that a meeting did not reach someone who has another item with its UID', async () => {
    const { ann, bob, textOf } = await office();
    await bob.put(personal('bob', 'own.ics'), eventIcs('m'));
    await ann.put(M, eventIcs('m', ...inviting('ann', 'bob')));
    expect(statusOf(await textOf('ann'), 'bob')).toBe('5.3');
  });

  test('is absent where nothing was sent, and names a forced method that is not known', async () => {
    const { ann, textOf } = await office({ 'smtp-url': (await smtpServer()).url });
    const past = eventIcs('m', 'DTSTART:20200304T090000Z', 'DURATION:PT1H', ...inviting('ann', 'bob'), OUT);
    await ann.put(M, marked(past, 'bob', 'SCHEDULE-FORCE-SEND=PUBLISH'));
    const text = await textOf('ann');
    expect([statusOf(text, 'out'), statusOf(text, 'bob'), text.includes('FORCE')]).toEqual([undefined, '2.3', false]);
  });
});

test('an inbox and an outbox state their scheduling privileges', async () => {
  const { ann } = await office();
  const supported = async (box: string) =>
    (await ann.propfind(`/dav/${box}/ann/`, '<supported-privilege-set/>'))[0].props['supported-privilege-set'];
  expect(await supported('inbox')).toContain('schedule-deliver-reply');
  expect(await supported('outbox')).toContain('schedule-send-invite');
});
