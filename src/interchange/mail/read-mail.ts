import PostalMime, { type Attachment, type Email } from 'postal-mime';
import { sameName } from '../../model/directory/directory.ts';
import { entriesOf, type Item } from '../../model/item/item.ts';
import type { Finding, Reading } from '../../model/transfer/reading.ts';
import { type CalendarReading, readCalendar } from '../ical/read-calendar.ts';
import { firstLine, parseComponent } from '../ical/syntax/component.ts';
import { param } from '../ical/syntax/content-line.ts';
import { RefusedFile } from '../limits.ts';

/** How deep a message may lie in others that forward it. */
const MOST_FORWARDS = 5;
const MBOX_BREAK = /(?<=\n\r?\n)(?=From \S+ +\w{3} \w{3} +\d)/;

interface Part {
  /** The address in the From header; empty if there is not just one. */
  readonly sender: string;
  readonly reading: CalendarReading;
}

const bytesOf = ({ content }: Attachment): Buffer => Buffer.from(content as ArrayBuffer);

async function parse(content: Uint8Array): Promise<Email> {
  try {
    return await PostalMime.parse(content, { forceRfc822Attachments: true });
  } catch (error) {
    throw new RefusedFile('format-unknown', `it cannot be read as a mail message (${(error as Error).message})`);
  }
}

/** Many programs send one object twice, inline and attached: then only the parts marked as calendars are read. */
async function calendarsIn({ attachments }: Email, depth: number): Promise<Buffer[]> {
  const marked = attachments.filter(({ mimeType }) => mimeType === 'text/calendar');
  const named = attachments.filter(
    ({ mimeType, filename }) => mimeType === 'application/ics' || /\.(ics|vcs)$/i.test(filename ?? ''),
  );
  const found = [...marked, ...(marked.some(({ method }) => method) ? [] : named)].map(bytesOf);
  for (const inner of depth < MOST_FORWARDS ? attachments : []) {
    if (inner.mimeType === 'message/rfc822') found.push(...(await calendarsIn(await parse(bytesOf(inner)), depth + 1)));
  }
  return [...new Map(found.map((bytes) => [bytes.toString('latin1').replace(/\s/g, ''), bytes])).values()];
}

/** What is forwarded comes from whoever forwards it: the inner From line is only their word. */
async function partsOf(content: Uint8Array): Promise<Part[]> {
  const mail = await parse(content);
  const lines = mail.headers.filter(({ key }) => key === 'from');
  const sender = lines.length === 1 ? (mail.from?.address ?? '') : '';
  const readings = (await calendarsIn(mail, 0)).map((bytes) => readCalendar(bytes));
  return readings.filter(({ isCalendar }) => isCalendar).map((reading) => ({ sender, reading }));
}

/** Whether the meeting names this address as that of someone who sends for its organiser (RFC 5545, 3.2.18). */
function actsForOrganizer(meeting: Item, address: string): boolean {
  return entriesOf(meeting).some(({ source }) => {
    const organizer = source && firstLine(parseComponent(source), 'ORGANIZER');
    const agent = organizer && param(organizer, 'SENT-BY')?.replace(/^mailto:/i, '');
    return agent ? sameName(agent, address) : false;
  });
}

/** The calendar parts of a mail message (RFC 6047), or of each in an mbox, with who sent them. Throws `RefusedFile`. */
export async function readMail(bytes: Buffer): Promise<Reading> {
  const text = bytes.toString('latin1').trimStart();
  const parts: Part[] = [];
  for (const message of text.startsWith('From ') ? text.split(MBOX_BREAK) : [text]) {
    parts.push(...(await partsOf(Buffer.from(message.replace(/^From .*\r?\n/, ''), 'latin1'))));
  }
  if (parts.length === 0) {
    const hint = 'if it shows an invitation, save or pipe the whole message, undecoded';
    throw new RefusedFile('calendar-missing', `it is a mail message without a calendar part: ${hint}`);
  }
  return {
    size: parts.reduce((sum, { reading }) => sum + reading.size, 0),
    *findings(): Iterable<Finding> {
      for (const { sender, reading } of parts) {
        const senderActsFor = (stored: Item): boolean => actsForOrganizer(stored, sender);
        for (const finding of reading.findings())
          yield 'item' in finding ? { ...finding, sender, senderActsFor } : finding;
      }
    },
  };
}
