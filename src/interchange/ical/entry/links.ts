import type { Entry } from '../../../model/item/item.ts';
import { escapedLink, isLink, openableLink, typedLink } from '../../../model/item/links.ts';
import { type Line, newLine, param } from '../syntax/content-line.ts';

/** The standard property (RFC 7986, 5.11), then Google's and Outlook's own. The first that has a link counts. */
export const CONFERENCE_PROPERTIES = [
  'CONFERENCE',
  'X-GOOGLE-CONFERENCE',
  'X-MICROSOFT-SKYPETEAMSMEETINGURL',
  'X-MICROSOFT-ONLINEMEETINGEXTERNALLINK',
  'X-MICROSOFT-ONLINEMEETINGCONFLINK',
];

/** A URI is not escaped as text is, but many programs do it all the same. */
const uriIn = ({ value }: Line): string => value.trim().replace(/\\([,;])/g, '$1');

export function readUrl(lines: readonly Line[]): string | null {
  // People type "www.example.org" into other programs, which store it so.
  return lines.map(uriIn).find((uri) => isLink(uri) || typedLink(uri) !== null) ?? null;
}

export function urlLines({ url }: Entry): Line[] {
  return url === null ? [] : [newLine('URL', escapedLink(url))];
}

/** A CONFERENCE may also be a telephone number, a chat room, or the moderator's way in. */
function joinLinkIn(line: Line): string | null {
  return /MODERATOR/i.test(param(line, 'FEATURE') ?? '') ? null : openableLink(uriIn(line));
}

export function readConference(all: (name: string) => readonly Line[]): string | null {
  for (const name of CONFERENCE_PROPERTIES) {
    if (all(name).length === 0) continue;
    const lines = all(name).filter(joinLinkIn);
    const line = lines.find((one) => /VIDEO/i.test(param(one, 'FEATURE') ?? '')) ?? lines[0];
    if (line) return joinLinkIn(line);
  }
  return null;
}

/** The new link takes the place of every old one, since another program would go on offering those. */
export function conferenceLines({ conference }: Entry, old: readonly Line[]): Line[] {
  const kept = old.filter((line) => joinLinkIn(line) === null);
  return conference === null ? kept : [newLine('CONFERENCE', escapedLink(conference), { VALUE: 'URI' }), ...kept];
}

const NAME_PARAMS = ['FILENAME', 'X-FILENAME', 'X-APPLE-FILENAME', 'X-ORACLE-FILENAME', 'X-LABEL', 'FMTTYPE'];
const LONGEST_NAME = 200;

/** The link of an attachment. Of a file that is inside the item it is only the name, which never passes for a link. */
export function attachmentIn(line: Line): string {
  if (isLink(line.value.trim())) return uriIn(line);
  const name = NAME_PARAMS.map((key) => param(line, key)).find(Boolean) ?? 'unnamed file';
  return name.slice(0, LONGEST_NAME).replaceAll(':', ' ');
}

/** The content of a file is only in its old line, so a name alone cannot be written. */
export function attachmentLines({ attachments }: Entry, old: readonly Line[]): Line[] {
  const [wanted, had] = [new Set(attachments), new Set(old.map(attachmentIn))];
  return [
    ...old.filter((line) => wanted.has(attachmentIn(line))),
    ...attachments.filter((one) => isLink(one) && !had.has(one)).map((link) => newLine('ATTACH', escapedLink(link))),
  ];
}
