import { isUtf8 } from 'node:buffer';
import { UnreadableItem } from '../../../model/storage/store.ts';
import { decodeText } from '../../decode.ts';
import { LIMITS } from '../../limits.ts';
import { escapeText, type Line, newLine, parseLine } from './content-line.ts';

export interface Component {
  readonly name: string;
  lines: Line[];
  children: Component[];
}

/** Where a line that is no property is kept, so that it is not lost and other programs can still read the item. */
export const UNREAD = 'X-CALTOOL-UNREAD';
const FREE_TEXT = ['DESCRIPTION', 'SUMMARY', 'LOCATION', 'COMMENT'];

/** Blank lines inside a fold are passed over. A carriage return on its own is a line break within a value. */
function unfolded(text: string): string {
  // Nearly every file is regular, and is quicker done without a call for each line.
  if (!/\r[^\n]|\n[\r\n]/.test(text) && !text.endsWith('\r')) return text.replace(/\r?\n[ \t]|\r/g, '');
  return text.replace(/[\r\n]+([ \t])?/g, (breaks, space) => (space ? '' : breaks.includes('\n') ? '\n' : '\\n'));
}

/** The lines of these bytes, with "\n" between. Unfolding comes first, since a fold may cut a character. */
export function unfoldBytes(bytes: Buffer): string {
  return isUtf8(bytes)
    ? unfolded(bytes.toString())
    : decodeText(Buffer.from(unfolded(bytes.toString('latin1')), 'latin1'));
}

/** Text that is no property is most often the rest of a description whose line breaks were not escaped. */
function keepStray({ lines }: Component, text: string): void {
  const last = lines.at(-1);
  if (last && FREE_TEXT.includes(last.name))
    lines[lines.length - 1] = newLine(last.name, `${last.value}\\n${text}`, last.params);
  else lines.push(newLine(UNREAD, escapeText(text)));
}

/** The first component of unfolded text. One that lacks its END ends with its parent. Throws `UnreadableItem`. */
export function parseComponent(text: string): Component {
  const outside: Component = { name: '', lines: [], children: [] };
  const open = [outside];
  for (const row of text.split('\n')) {
    if (row.trim() === '') continue;
    const current = open.at(-1) ?? outside;
    const line = parseLine(row);
    if (!line) keepStray(current, row);
    else if (line.name === 'BEGIN') {
      if (open.length > LIMITS.nesting) throw new UnreadableItem(`it is nested more than ${LIMITS.nesting} deep`);
      const child: Component = { name: line.value.trim().toUpperCase(), lines: [], children: [] };
      current.children.push(child);
      open.push(child);
    } else if (line.name === 'END') {
      const depth = open.findLastIndex(({ name }) => name === line.value.trim().toUpperCase());
      // A misspelt END still ends what is open, unless that is the item itself.
      if (depth > 0) open.length = depth;
      else if (open.length > 2) open.pop();
    } else current.lines.push(line);
  }
  return outside.children[0] ?? outside;
}

/** Unfolded, with "\n" between the lines. */
export function componentText({ name, lines, children }: Component): string {
  return [`BEGIN:${name}`, ...lines.map(({ text }) => text), ...children.map(componentText), `END:${name}`].join('\n');
}

export function firstLine(component: Component, name: string): Line | undefined {
  return component.lines.find((line) => line.name === name);
}

export function allLines(component: Component, name: string): Line[] {
  return component.lines.filter((line) => line.name === name);
}

/** The value of a property that is one of a set of words, in upper case; empty if there is none. */
export function keyword(component: Component, name: string): string {
  return firstLine(component, name)?.value.trim().toUpperCase() ?? '';
}
