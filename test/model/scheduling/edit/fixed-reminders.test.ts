import { describe, expect, it } from 'vitest';
import { diary } from '../../../support/diary.ts';
import { component, vcalendar, vevent, vtodo } from '../../../support/ics.ts';

const alarm = (at: string) =>
  component('VALARM', 'ACTION:DISPLAY', 'DESCRIPTION:Pack', `TRIGGER;VALUE=DATE-TIME:${at}`);
const FLIGHT = ['UID:a', 'SUMMARY:Flight', 'DTSTART;TZID=Europe/Berlin:20270305T100000', alarm('20270305T070000Z')];

async function triggersAfter(entries: string[], fields, scope = {}) {
  const cal = await diary();
  const id = await cal.put(vcalendar(...entries));
  await cal.change(id, fields, scope);
  return (await cal.text(id)).match(/(?<=TRIGGER;VALUE=DATE-TIME:)\w+/g);
}

describe('a reminder at a fixed time', () => {
  it('stays as long before its item, across a clock change too', async () => {
    expect(await triggersAfter([vevent(...FLIGHT)], { date: '5 apr', time: '11:00' })).toEqual(['20270405T070000Z']);
  });

  it('keeps its other lines when it moves', async () => {
    const cal = await diary();
    const id = await cal.put(vcalendar(vevent(...FLIGHT)));
    await cal.change(id, { time: '11:00' });
    expect(await cal.text(id)).toContain(alarm('20270305T080000Z'));
  });

  it('stays where it is when the start does', async () => {
    expect(await triggersAfter([vevent(...FLIGHT)], { duration: '3h' })).toEqual(['20270305T070000Z']);
  });

  it('follows the due date of a task, and stays when that is cleared', async () => {
    const task = vtodo('UID:a', 'SUMMARY:Tax', 'DUE;VALUE=DATE:20270305', alarm('20270304T080000Z'));
    expect(await triggersAfter([task], { date: '8 mar' })).toEqual(['20270307T080000Z']);
    expect(await triggersAfter([task], { date: null })).toEqual(['20270304T080000Z']);
  });

  it('moves with its series or its changed occurrence, and not with another occurrence', async () => {
    const times = ['RECURRENCE-ID', 'DTSTART'].map((name) => `${name};TZID=Europe/Berlin:20270312T100000`);
    const series = [
      vevent('RRULE:FREQ=WEEKLY', ...FLIGHT),
      vevent('UID:a', 'SUMMARY:Flight', ...times, alarm('20270312T060000Z')),
    ];
    const later = { time: '11:00' };
    expect(await triggersAfter(series, later)).toEqual(['20270305T080000Z', '20270312T070000Z']);
    expect(await triggersAfter(series, later, { occurrence: '12 mar' })).toEqual([
      '20270305T070000Z',
      '20270312T070000Z',
    ]);
    expect(new Set(await triggersAfter(series, later, { occurrence: '19 mar' }))).toEqual(
      new Set(['20270305T070000Z', '20270312T060000Z']),
    );
  });
});
