import { UnreadableItem } from '../../../model/storage/store.ts';
import { decodeText } from '../../decode.ts';
import { checkItemSize, checkLineCount, LIMITS } from '../../limits.ts';
import { type Component, parseComponent, unfoldBytes } from './component.ts';
import { newLine, param, parseLine } from './content-line.ts';
import type { Block } from './scan.ts';

const ENCODED = /^[^:;\n]*;[^:\n]*?QUOTED-PRINTABLE/i;

function decodeAs(bytes: Buffer, charset: string | null): string {
  if (charset === null || /utf|ascii|1252|8859-1$/i.test(charset)) return decodeText(bytes);
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return decodeText(bytes);
  }
}

/** `row` has a character for each byte, and so has the result, in UTF-8. */
function decodeLine(row: string, isVersionOne: boolean): string {
  const isEncoded = ENCODED.test(row);
  const line = isEncoded || /^[^:\n]*;\s?CHARSET/i.test(row) ? parseLine(row.trimEnd()) : null;
  if (!line) return Buffer.from(decodeText(Buffer.from(row, 'latin1'))).toString('latin1');
  // However the parameters are spelled, none may stay that would have the stored line decoded a second time.
  const plain = Object.entries(line.params).filter((pair) => !/^CHARSET|QUOTED-PRINTABLE/i.test(pair.join('=')));
  const { ENCODING, ...params } = Object.fromEntries(plain);
  const bytes = isEncoded
    ? line.value.replace(/=([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    : line.value;
  const text = decodeAs(Buffer.from(bytes, 'latin1'), param(line, 'CHARSET'));
  // Version 1.0 has no escape for a backslash.
  const value = (isVersionOne && isEncoded ? text.replace(/\\(?![;,])/g, '\\\\') : text).replace(/\r\n?|\n/g, '\\n');
  const kept = ENCODING === undefined || isEncoded ? params : { ...params, ENCODING };
  return Buffer.from(newLine(line.name, value, kept).text).toString('latin1');
}

/**
 * The lines of vCalendar 1.0 and vCard 2.1, unfolded and in UTF-8. There a value may be quoted-printable, go on after
 * a line that ends in "=", and have a character set of its own.
 */
function decodeOldLines(bytes: Buffer, isVersionOne: boolean): Buffer {
  const rows: string[][] = [];
  let [isEncoded, goesOn] = [false, false];
  // A carriage return on its own is a line break within a value, as it was when the file was cut into items.
  const lines = bytes
    .toString('latin1')
    .replace(/\r+(\n?)/g, (found, feed, at) => feed || (at + found.length < bytes.length ? '\\n' : ''));
  for (const piece of lines.split('\n')) {
    const row = rows.at(-1);
    const isFolded = /^[ \t]/.test(piece);
    // Version 1.0 folds at a space, which stays. A line that is full was folded in the later way.
    const keepsSpace = isVersionOne && (row?.at(-1)?.length ?? 0) < 72;
    const text = goesOn || !isFolded || keepsSpace ? piece : piece.slice(1);
    const joins = row !== undefined && (isFolded || (goesOn && !/^END:V[A-Z]+$/.test(piece)));
    if (!joins && piece === '') continue;
    if (!joins) isEncoded = ENCODED.test(piece);
    // Spaces at the end of an encoded line are padding (RFC 2045, 6.7).
    goesOn = isEncoded && text.trimEnd().endsWith('=');
    const kept = goesOn ? text.trimEnd().slice(0, -1) : text;
    if (joins) row.push(kept);
    else rows.push([kept]);
  }
  return Buffer.from(rows.map((row) => decodeLine(row.join(''), isVersionOne)).join('\n'), 'latin1');
}

const OLD_PARAMETER = /[;=] ?(QUOTED-PRINTABLE|CHARSET)/i;

export function isVersionOne({ calendar }: Pick<Block, 'calendar'>): boolean {
  return calendar.properties.some(({ name, value }) => name === 'VERSION' && value.trim() === '1.0');
}

/** The block in today's syntax. `room` is how many times the limits it may be. Throws `UnreadableItem`. */
export function readBlock(bytes: Buffer, block: Block, room = 1): Component {
  if (block.lacks === 'END') throw new UnreadableItem(`the file ends before its END:${block.name}`);
  if (block.lacks === 'BEGIN') throw new UnreadableItem(`it has no BEGIN:${block.name}`);
  checkItemSize(block.end - block.start, room * LIMITS.itemBytes);
  const own = bytes.subarray(block.start, block.end);
  const text = unfoldBytes(own);
  if (text.length > LIMITS.itemLines) checkLineCount(text.split('\n', room * LIMITS.itemLines + 1).length / room);
  const isOld = isVersionOne(block);
  return parseComponent(isOld || OLD_PARAMETER.test(text) ? decodeOldLines(own, isOld).toString() : text);
}
