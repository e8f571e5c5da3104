import { remembering } from '../remembering.ts';
import type { Report } from '../violation.ts';
import { quoted } from '../wording.ts';
import { type Directory, type Room, roomByEmail, roomLabel, type User, userByEmail } from './directory.ts';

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
  if (!email) return report('email-missing', 'The email address is missing: give one with --email.');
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
/** With a country code; with the 0 that most countries dial before an area code; or long enough to have one. */
const DIGITS = /^(?:\+[1-9]\d{6,15}|0\d{5,16}|[1-9]\d{7,11})$/;
/** North America's 3 + 3 + 4 digits, with too many at the end. */
const OVERLONG = /^\(?[2-9]\d\d\)?[ .-]?\d{3}[ .-]\d{5,}$/;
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
  if (phone.length <= LONGEST_PHONE && DIGITS.test(digits) && !OVERLONG.test(number)) return phone;
  const fix = 'write it with its area code, as 805-555-0142 or 020 7946 0958, or begin with + and the country code';
  return report('phone-invalid', `${quoted(text)} is not a phone number: ${fix}.`);
}

/** Reports `name-empty` and `name-invalid`. */
export function readName(text: string | null | undefined, report: Report): string | null {
  const name = text?.trim();
  if (!name) return report('name-empty', 'The name is empty.');
  return /\p{Cc}/u.test(name) ? report('name-invalid', `${quoted(name)} has a line break or control character.`) : name;
}
