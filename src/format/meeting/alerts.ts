import type { MeetingAlerts, News } from '../../model/agenda/invitations.ts';
import { dateAt, type Instant } from '../../model/time/zone.ts';
import { counted, quoted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { shortId } from '../occurrence/occurrence-line.ts';
import { wrapped } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { formatNearDate, formatTime } from '../words/time-words.ts';

const MOST_NEWS = 5;

function newsWords({ change, id, title, by, was, start, following }: News, display: Display): string {
  const at = (instant: Instant): string =>
    `${formatNearDate(dateAt(instant, display.zone), display)} ${formatTime(instant, display)}`;
  const what = `${by} ${change} ${quoted(title)} (${shortId(id, display)})`;
  if (start === null) return `${what} ${following ? `from ${at(was)} on` : `on ${at(was)}`}.`;
  return `${what} from ${at(was)} to ${at(start)}${following ? ', and those after it' : ''}.`;
}

/** A line for each meeting that was moved or cancelled, and one for the invitations that wait. Empty if all is quiet. */
export function formatMeetingAlerts({ invitations, news }: MeetingAlerts, display: Display): string {
  const more = news.length - MOST_NEWS;
  const lines = [
    ...news.slice(0, MOST_NEWS).map((one) => newsWords(one, display)),
    ...(more > 0 ? [`${counted(more, 'more meeting was', 'more meetings were')} moved or cancelled.`] : []),
    ...(invitations > 0
      ? [
          `${counted(invitations, 'invitation waits', 'invitations wait')} for your answer: caltool view list invitations`,
        ]
      : []),
  ];
  return lines
    .map(printable)
    .flatMap((line) => wrapped(line, display))
    .map((line) => display.paint.yellow(line))
    .join('\n');
}
