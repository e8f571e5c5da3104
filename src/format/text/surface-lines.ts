import type { Surface } from '../look.ts';
import { truncate, wrap } from './cells.ts';

/** Cut to the width of a terminal; whole in a pipe. */
export function fitted(line: string, { isTerminal, width }: Surface): string {
  return isTerminal ? truncate(line, width) : line;
}

/** Unpainted text on as many lines as a terminal needs, by default at its full width; one line in a pipe. */
export function wrapped(text: string, { isTerminal, width }: Surface, cells = width): string[] {
  return isTerminal ? wrap(text, cells) : [text];
}
