import { UnreadableItem } from '../../../model/storage/store.ts';
import { checkItemSize, checkLineCount, LIMITS } from '../../limits.ts';
import { type Component, parseComponent, unfoldBytes } from './component.ts';
import { decodeOldLines } from './quoted-printable.ts';
import type { Block } from './scan.ts';

const OLD_PARAMETER = /[;=] ?(QUOTED-PRINTABLE|CHARSET)/i;

export function isVersionOne({ calendar }: Pick<Block, 'calendar'>): boolean {
  return calendar.properties.some(({ name, value }) => name === 'VERSION' && value.trim() === '1.0');
}

/** The block's unfolded text, in today's syntax. `room` is how many times the limits it may be. */
function blockText(bytes: Buffer, block: Block, room = 1): string {
  checkItemSize(block.end - block.start, room * LIMITS.itemBytes);
  const own = bytes.subarray(block.start, block.end);
  const text = unfoldBytes(own);
  if (text.length > LIMITS.itemLines) checkLineCount(text.split('\n', room * LIMITS.itemLines + 1).length / room);
  const isOld = isVersionOne(block);
  return isOld || OLD_PARAMETER.test(text) ? decodeOldLines(own, isOld).toString() : text;
}

/** Throws `UnreadableItem`. */
export function readBlock(bytes: Buffer, block: Block, room = 1): Component {
  if (block.lacks === 'END') throw new UnreadableItem(`the file ends before its END:${block.name}`);
  if (block.lacks === 'BEGIN') throw new UnreadableItem(`it has no BEGIN:${block.name}`);
  return parseComponent(blockText(bytes, block, room));
}
