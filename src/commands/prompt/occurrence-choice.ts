import { stripVTControlCharacters } from 'node:util';
import type { Look } from '../../format/look.ts';
import { occurrenceLine } from '../../format/occurrence/occurrence-line.ts';
import { truncate } from '../../format/text/cells.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import type { Context } from '../context.ts';

const CURSOR_WIDTH = 3;

/** An occurrence as one line of a list to pick from. Prompts are drawn on stderr. */
export function choiceLine({ host }: Context, occurrence: Occurrence, look: Look): string {
  const width = (host.stderr.columns || look.width) - CURSOR_WIDTH;
  return truncate(stripVTControlCharacters(occurrenceLine(occurrence, look)), width);
}
