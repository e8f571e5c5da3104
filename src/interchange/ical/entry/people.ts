import { ANSWERS, type Attendee, type Person } from '../../../model/item/item.ts';
import { type Line, newLine, param, paramText } from '../syntax/content-line.ts';

export const STATUS = 'SCHEDULE-STATUS';
/** The status of an attendee whose answer has arrived (RFC 6638, 4.2). */
export const REPLIED = '2.0';

export function readPerson(line: Line): Person {
  const address = line.value.trim();
  // Apple's servers name a person by an id, and give the address as a parameter.
  const email = /^mailto:/i.test(address) ? address.slice('mailto:'.length) : (param(line, 'EMAIL') ?? address);
  return { email, name: param(line, 'CN') || null };
}

export function readAttendee(line: Line): Attendee {
  const stated = param(line, 'PARTSTAT')?.toLowerCase();
  const handedOn = stated === 'delegated' ? 'declined' : 'needs-action';
  return { ...readPerson(line), answer: ANSWERS.find((answer) => answer === stated) ?? handedOn };
}

/** The person's line, which keeps the other parameters of the line that they had. */
export function personLine(name: 'ORGANIZER' | 'ATTENDEE', person: Person | Attendee, old: readonly Line[]): Line {
  const own = old.find((line) => readPerson(line).email.toLowerCase() === person.email.toLowerCase());
  const was = own && readAttendee(own);
  const params = { ...own?.params };
  if (person.name === null) delete params.CN;
  else if (person.name !== was?.name) params.CN = paramText(person.name);
  if (name === 'ATTENDEE' && 'answer' in person && person.answer !== was?.answer) {
    params.PARTSTAT = person.answer.toUpperCase();
    if (person.answer === 'needs-action') params.RSVP = 'TRUE';
    else delete params.RSVP;
    // Only an organiser's copy that a server schedules has statuses, and they follow the answers.
    if (person.answer !== 'needs-action' && STATUS in params) params[STATUS] = REPLIED;
    else if (params[STATUS] === REPLIED) delete params[STATUS];
  }
  return newLine(name, own?.value ?? `mailto:${person.email.replace(/[\r\n]/g, '')}`, params);
}
