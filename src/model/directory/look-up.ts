import { foldText } from '../item/search-text.ts';
import { remembering } from '../remembering.ts';
import type { Report } from '../violation.ts';
import { didYouMean, fieldRef, listed, quoted } from '../wording.ts';
import {
  type Directory,
  type Group,
  type Room,
  roomByEmail,
  roomLabel,
  sameName,
  type User,
  userByEmail,
} from './directory.ts';

export type Party =
  | { readonly type: 'user'; readonly user: User }
  | { readonly type: 'group'; readonly group: Group }
  | { readonly type: 'room'; readonly room: Room };

/** The names in a list with commas between. */
export function namesIn(text: string): string[] {
  return text.split(',').flatMap((name) => name.trim() || []);
}

const userCalled = (directory: Directory, name: string): User | null =>
  directory.users.find(({ id }) => sameName(id, name)) ?? userByEmail(directory, name);

const groupCalled = ({ groups }: Directory, name: string): Group | null =>
  groups.find((group) => sameName(group.name, name)) ?? null;

function roomsCalled({ rooms }: Directory, name: string): Room[] {
  const exact = rooms.filter((room) => sameName(roomLabel(room), name));
  return exact.length > 0 ? exact : rooms.filter((room) => sameName(room.name, name));
}

function unknown(
  type: Party['type'],
  name: string,
  known: readonly string[],
  report: Report,
  what: string = type,
): null {
  const all = ` "caltool admin ${type} list" shows the ${type}s.`;
  if (name.trim() === '') return report(`${type}-unknown`, `Name a ${what}.${all}`);
  return report(`${type}-unknown`, `There is no ${what} ${quoted(name)}.${didYouMean(name, known) || all}`);
}

/** By id or address. Reports `user-unknown`. */
export function findUser(directory: Directory, name: string, report: Report): User | null {
  const ids = directory.users.map(({ id }) => id);
  return userCalled(directory, name.trim()) ?? unknown('user', name, ids, report);
}

/** Reports `group-unknown`. */
export function findGroup(directory: Directory, name: string, report: Report): Group | null {
  const names = directory.groups.map((group) => group.name);
  return groupCalled(directory, name.trim()) ?? unknown('group', name, names, report);
}

/** By NAME/NUMBER, or by a name that only one room has. Reports `room-unknown` and `room-ambiguous`. */
export function findRoom(directory: Directory, name: string, report: Report): Room | null {
  const rooms = roomsCalled(directory, name.trim());
  if (rooms.length < 2) return rooms[0] ?? unknown('room', name, directory.rooms.map(roomLabel), report);
  return report(
    'room-ambiguous',
    `${quoted(name)} could be ${listed(rooms.map(roomLabel), 'or')}. Give the number too.`,
  );
}

function partyOf(directory: Directory, type: Party['type'], name: string, report: Report): Party | null {
  if (type === 'user') {
    const user = findUser(directory, name, report);
    return user && { type, user };
  }
  if (type === 'group') {
    const group = findGroup(directory, name, report);
    return group && { type, group };
  }
  const room = findRoom(directory, name, report);
  return room && { type, room };
}

/**
 * The user, group or room of this name, of those types that are wanted. `user:`, `group:` or `room:` in front tells
 * apart those that share a name (`name-ambiguous`).
 */
export function findParty(
  directory: Directory,
  text: string,
  wanted: readonly Party['type'][],
  report: Report,
): Party | null {
  const name = text.trim();
  const stated = wanted.find((type) => name.toLowerCase().startsWith(`${type}:`));
  if (stated) return partyOf(directory, stated, name.slice(stated.length + 1), report);
  const has = {
    user: userCalled(directory, name),
    group: groupCalled(directory, name),
    room: roomsCalled(directory, name)[0],
  };
  const [type, ...others] = wanted.filter((one) => has[one]);
  if (type && others.length === 0) return partyOf(directory, type, name, report);
  if (type) {
    const spelled = [type, ...others].map((one) => `${one}:${name}`);
    return report('name-ambiguous', `${quoted(name)} could be ${listed(spelled, 'or')}. Name one of those.`);
  }
  const known = {
    user: directory.users.map(({ id }) => id),
    group: directory.groups.map((group) => group.name),
    room: directory.rooms.map((room) => room.name),
  };
  const names = wanted.flatMap((one) => known[one]);
  return unknown('user', name, names, report, listed(wanted, 'or'));
}

/** Whether the fields hold every word of the text, blind to case and accents. */
export function holdsWords(fields: readonly (string | null)[], text: string): boolean {
  const folded = foldText(fields.join('\n'));
  return foldText(text)
    .split(/\s+/)
    .every((word) => folded.includes(word));
}

export function sortedBy<T>(records: readonly T[], nameOf: (record: T) => string): T[] {
  return records
    .map((record) => ({ record, name: foldText(nameOf(record)) }))
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))
    .map(({ record }) => record);
}

/** Nothing that could end a mail header or a `mailto:` address, or begin an option of sendmail. */
const addressPattern = remembering((isAscii: boolean): RegExp => {
  // The Unicode classes take milliseconds to look up, and few addresses need them.
  const [letters, marks] = isAscii ? ['A-Za-z0-9', ''] : [String.raw`\p{L}\p{N}`, String.raw`\p{M}`];
  const atom = `[${letters}${marks}!#$%&'*+/=?^_{|}~-]+`;
  const label = `[${letters}](?:[${letters}${marks}-]*[${letters}${marks}])?`;
  return new RegExp(String.raw`^(?!-)${atom}(?:\.${atom})*@${label}(?:\.${label})+$`, 'u');
});
const LONGEST_ADDRESS = 254;

/** Reports `email-missing` and `email-invalid`. */
export function readEmail(text: string | null | undefined, report: Report): string | null {
  const email = text?.trim().replace(/^mailto:/i, '');
  if (!email) return report('email-missing', `The email address is missing: give one with ${fieldRef('email')}.`);
  if (email.length <= LONGEST_ADDRESS && addressPattern(/^[ -~]*$/.test(email)).test(email)) return email;
  return report('email-invalid', `${quoted(email)} is not an email address: write one as name@example.org.`);
}

/** An address that no user or room but `holder` has (`email-taken`), since meetings know people by address. */
export function readOwnEmail(
  directory: Directory,
  text: string | null | undefined,
  holder: User | Room | null,
  report: Report,
): string | null {
  const email = readEmail(text, report);
  const other = email === null ? null : (userByEmail(directory, email) ?? roomByEmail(directory, email));
  if (other === null || other === holder) return email;
  const whose = 'id' in other ? `the user ${other.id}` : `the room ${roomLabel(other)}`;
  return report('email-taken', `${email} is already the address of ${whose}.`);
}

const EXTENSION = /[\s,;]*\(?(?:x|ext(?:ension|n)?[.:=]?|poste|dw\.?|app\.?|#|,)\s*\d{1,6}\)?$/;
/** With a country code; with the 0 that most countries dial before an area code; or whole without either, as Iceland's seven digits are. */
const DIGITS = /^(?:\+[1-9]\d{6,15}|0\d{5,16}|[1-9]\d{6,11})$/;
/** North America's 3 + 3 + 4 digits, with too many at the end, or without the area code. */
const MISCOUNTED = /^(?:\(?[2-9]\d\d\)?[ .-]?\d{3}[ .-]\d{5,}|[2-9]\d\d-\d{4})$/;
const LONGEST_PHONE = 60;

/** As it was typed, in the form of any country, and perhaps with an extension. Reports `phone-invalid`. */
export function readPhone(text: string, report: Report): string | null {
  const phone = text.trim();
  const number = phone
    .slice(0, LONGEST_PHONE)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^tel:/, '')
    .replace(EXTENSION, '');
  // Address books put invisible marks of direction around a number that is copied from them.
  const digits = number.replace(/[ ()./\u2010-\u2015\u200e\u202a-\u202d-]/g, '');
  if (phone.length <= LONGEST_PHONE && DIGITS.test(digits) && !MISCOUNTED.test(number)) return phone;
  const fix = 'write it with its area code, as 805-555-0142 or 020 7946 0958, or begin with + and the country code';
  return report('phone-invalid', `${quoted(text)} is not a phone number: ${fix}.`);
}

/** Reports `name-empty` and `name-invalid`. */
export function readName(text: string | null | undefined, report: Report): string | null {
  const name = text?.trim();
  if (!name) return report('name-empty', 'The name is empty.');
  return /\p{Cc}/u.test(name) ? report('name-invalid', `${quoted(name)} has a line break or control character.`) : name;
}
