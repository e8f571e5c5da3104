import { dayHours } from '../../format/layout/time-rows.ts';
import { isBar, weekLines } from '../../format/layout/week-lines.ts';
import { fit, pad, spaces, truncate, widest } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { type Grid, gridLine, gridRule, stretchLine } from '../../format/view/grid.ts';
import { columnWidths, rowLabels } from '../../format/view/week.ts';
import { weekdayInitials } from '../../format/view/weekday-initials.ts';
import { weekdayName } from '../../format/words/calendar-names.ts';
import { periodRange } from '../../model/agenda/period.ts';
import { dateParts, datesOf, type PlainDate, weekdayOf } from '../../model/time/plain-date.ts';
import { timeOf } from '../../model/time/wall-time.ts';
import { wallTimeAt } from '../../model/time/zone.ts';
import type { Session } from '../session/session.ts';
import type { Size } from './box.ts';
import { dayHead } from './day-mark.ts';
import { hoursFor } from './hours.ts';
import { itemsOn } from './month.ts';
import { drawTrack, tracksOf } from './track.ts';

/** The three rules and the days' names. */
const OTHER_ROWS = 4;

/** Judged by a number of two digits, so that the days of a week are named alike. */
function namesOf(date: PlainDate, cells: number, { look }: Session): string[] {
  const { day } = dateParts(date);
  const [long, short] = [
    weekdayName(weekdayOf(date), look.conventions),
    weekdayName(weekdayOf(date), look.conventions, 'short'),
  ];
  const initials = weekdayInitials(date, look.conventions);
  const leads = [`${long} `, `${short} `, `${initials} `, initials];
  const fitting = leads.slice(cells < 14 ? 1 : 0).filter((lead) => widest([lead]) + 2 <= cells);
  return [...fitting, ''].map((lead) => lead + day);
}

/** A day or a week by the clock, with all-day items above it. Another person's items stand right of the user's own. */
export function drawTimetable(session: Session, { columns, rows }: Size): string[] {
  const { look, snapshot } = session;
  const { paint, today } = look;
  const dates = datesOf(periodRange(session.period, session.date, look.conventions));
  const tracks = dates.map((date) => tracksOf(date, session));
  const bars = weekLines(
    itemsOn(dates, session).map((items) => items.filter(isBar)),
    Math.max(1, Math.floor(rows / 8)),
  );
  const people = snapshot.beside && dates.length === 1 ? [look.user, snapshot.beside.label ?? ''] : [];
  const hours = hoursFor(
    [dayHours(look.options), ...tracks.flat().flatMap(({ blocks }) => blocks)],
    tracks.flat().find(({ selected }) => selected)?.selected,
    Math.max(1, rows - OTHER_ROWS - bars.length - Math.sign(people.length)),
  );
  const labels = rowLabels(hours.rows, session.date, look);
  const indent = spaces(widest(labels));
  // Where seven columns are too narrow to read, the selected one takes the room.
  const room = columns - indent.length - dates.length - 1;
  const isCramped = room < 10 * dates.length * (snapshot.beside ? 2 : 1);
  const widths = columnWidths(
    dates.map((date) => (!isCramped ? 1 : date === session.date ? 3 : 0)),
    room,
  );
  const grid: Grid = { from: dates[0] ?? session.date, widths, look };

  const time = timeOf(wallTimeAt(look.now, look.zone));
  const nowRow = dates.includes(today) ? Math.floor((time - hours.from) / hours.step) : -1;
  const divider = paint.dim('┊');
  const halves = (cells: number): number[] => (snapshot.beside ? [cells >> 1, (cells - 1) >> 1] : [cells]);
  const days = dates.map((date, index) => {
    const cells = widths[index] ?? 0;
    const drawn = (tracks[index] ?? []).map((one, side) =>
      drawTrack(one, date, halves(cells)[side] ?? 0, hours, session),
    );
    const empty = (size: number, row: number): string =>
      date === today && row === nowRow ? paint.red('─'.repeat(size)) : spaces(size);
    const hidden = drawn.reduce((sum, one) => sum + one.hidden, 0);
    return {
      head: dayHead({ date, names: namesOf(date, cells, session) }, cells, session),
      foot: truncate(hidden > 0 ? `+${hidden}` : '', cells),
      lines: labels.map((_, row) => drawn.map((one) => one.lines[row] ?? empty(one.cells, row)).join(divider)),
    };
  });

  const whose = people.map((name, side) => paint.bold(fit(printable(name), halves(room)[side] ?? 0, 'center')));
  return [
    indent + gridRule(grid, 'top'),
    indent +
      gridLine(
        grid,
        days.map(({ head }) => head),
      ),
    ...bars.map((stretches) => indent + stretchLine(grid, stretches)),
    indent + gridRule(grid, 'middle'),
    ...(whose.length > 0 ? [indent + gridLine(grid, [whose.join(divider)])] : []),
    ...labels.map((label, row) => {
      const line = gridLine(
        grid,
        days.map(({ lines }) => lines[row] ?? ''),
      );
      return pad(label, indent.length) + (row === nowRow ? line.replace(paint.dim('│'), paint.red('▸')) : line);
    }),
    indent + paint.dim(`╰${days.map(({ foot }, index) => foot.padEnd(widths[index] ?? 0, '─')).join('┴')}╯`),
  ];
}
