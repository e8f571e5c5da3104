import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Chalk } from 'chalk';
import { displayOf } from '../../src/format/display.ts';
import { readAgenda } from '../../src/model/agenda/agenda.ts';
import { openFilteredSource } from '../../src/model/agenda/filtered-source.ts';
import { Violations } from '../../src/model/violation.ts';
import { vcalendar, vevent, vtodo } from './ics.ts';
import { date, model } from './model.ts';
import { program } from './program.ts';

const stamp = (name: string, time: string) =>
  time.length === 8 ? `${name};VALUE=DATE:${time}` : `${name};TZID=Europe/Berlin:${time}00`;

/** Times are 20270304 or, in Berlin, 20270304T0930. The title is the UID as well. */
export const happening = (title: string, start: string, end: string, ...more: string[]) =>
  vevent(`UID:${title}`, `SUMMARY:${title}`, stamp('DTSTART', start), stamp('DTEND', end), ...more);
export const todo = (title: string, due: string | null, ...more: string[]) =>
  vtodo(`UID:${title}`, `SUMMARY:${title}`, ...(due ? [stamp('DUE', due)] : []), ...more);

export const titles = (occurrences) => occurrences.map(({ title }) => title);

/** Writes an item into ann's calendar as another program would. */
export function putItem(home: string, name: string | number, component: string) {
  writeFileSync(join(home, 'calendars/ann/personal', `${name}.ics`), vcalendar(component));
}

/** The model, with these items in the calendar. */
export async function calendarOf(components: string[], settings = {}) {
  const cal = await model(settings);
  for (const [index, component] of components.entries()) putItem(cal.home, index, component);
  const source = async (input = {}) => {
    const violations = new Violations();
    return violations.require(await openFilteredSource(await cal.workspace(), input, violations));
  };
  return {
    ...cal,
    source,
    agenda: async (from: string, to = from, input = {}) =>
      readAgenda(await cal.workspace(), await source(input), { from: date(from), to: date(to) }),
    display: async ({ width = 80, level = 0, isTerminal = true, options = {} } = {}) =>
      displayOf(await cal.workspace({ ownOptions: () => options }), { width, isTerminal, paint: new Chalk({ level }) }),
  };
}

/** The built program, with these items in the calendar. */
export async function programWith(components: string[], env = {}) {
  const cal = program(env);
  await cal.text('view', 'now');
  for (const [index, component] of components.entries()) putItem(cal.home, index, component);
  return cal;
}

/** The first week of March 2027, with something of every shape. */
export const FULL_WEEK = [
  happening('Standup', '20270104T0930', '20270104T0945', 'RRULE:FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR', 'CATEGORIES:work'),
  happening('Lunch', '20270301T1230', '20270301T1330', 'LOCATION:Café Zürich'),
  happening('会議🎉 👩‍👩‍👧 🇯🇵', '20270302T1100', '20270302T1230', 'CATEGORIES:work'),
  happening('Dentist', '20270304T1400', '20270304T1515', 'CATEGORIES:health', 'CLASS:PRIVATE'),
  happening('Review', '20270304T1430', '20270304T1600', 'CATEGORIES:work', 'ATTENDEE;CN=Bob Ng:mailto:bob@example.org'),
  happening('Call', '20270304T1500', '20270304T1530'),
  happening('Called off', '20270303T1500', '20270303T1600', 'STATUS:CANCELLED'),
  happening('Party', '20270305T2200', '20270306T0130'),
  happening('Trip', '20270306', '20270310', 'CATEGORIES:travel'),
  todo('Taxes', '20270225', 'PRIORITY:1'),
  todo('Receipts', null, 'RELATED-TO:Taxes', 'PRIORITY:3'),
  todo('Plants', '20270304'),
  todo('Rent', '20270301', 'STATUS:COMPLETED'),
  todo('Old chore', null, 'STATUS:COMPLETED'),
  todo('Passport', '20270604'),
];
