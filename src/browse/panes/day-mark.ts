import { fit, spaces, width } from '../../format/text/cells.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Session } from '../session/session.ts';
import { highlight } from './box.ts';

export interface DayName {
  readonly date: PlainDate;
  /** Longest first. The first that fits is used. */
  readonly names: readonly string[];
  /** Goes on the right, if there is room. */
  readonly note?: string;
  readonly isFaint?: boolean;
}

/** The head of a day's cell. Without colour, the selected day is in brackets and today has a star. */
export function dayHead({ date, names, note = '', isFaint }: DayName, cells: number, session: Session): string {
  const { paint, today } = session.look;
  const isSelected = date === session.date;
  const marked = names.map((name) => {
    const text = date === today && (paint.level === 0 || isSelected) ? `${name}*` : name;
    return isSelected && paint.level === 0 ? `[${text}]` : text;
  });
  const name = marked.find((one) => width(one) <= cells) ?? marked.at(-1)?.replace('*', '') ?? '';
  const gap = cells - width(name) - note.length;
  const rest = gap > 0 ? spaces(gap) + note : spaces(cells - width(name));
  if (isSelected) return highlight(session.look, session.focus === 'calendar')(fit(name + rest, cells));
  const painter = date === today ? paint.red.bold.underline : isFaint ? paint.dim : paint.bold;
  return fit(painter(name) + paint.dim(rest), cells);
}
