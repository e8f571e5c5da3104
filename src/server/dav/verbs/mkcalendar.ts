import { createCalendar } from '../../../model/calendar/calendar-changes.ts';
import { readCalendarName, spareCalendarColor } from '../../../model/calendar/name-and-color.ts';
import { DEFAULT_SETTINGS } from '../../../model/storage/calendar.ts';
import { Draft } from '../../../model/storage/draft.ts';
import { Violations } from '../../../model/violation.ts';
import { quoted } from '../../../model/wording.ts';
import { badRequest } from '../../refusal.ts';
import { type Answer, type Exchange, requireWriter, unmet, xmlAnswer } from '../exchange.ts';
import { calendarPath } from '../paths.ts';
import { MOST_PROPERTIES } from '../properties/describe.ts';
import { isProtected } from '../properties/live.ts';
import { applyUpdates, COMPONENT_SET, readUpdates } from '../properties/settings.ts';
import { TIME_ZONE, zoneIn } from '../properties/time-zone.ts';
import { readXml } from '../xml.ts';

/** Apple states whether a new calendar takes up time. Here that is not a calendar's to say, but no reason to refuse. */
const IGNORED = ['d:resourcetype', 'c:schedule-calendar-transp'];

async function make(exchange: Exchange, root: 'c:mkcalendar' | 'd:mkcol'): Promise<Answer> {
  const { target } = exchange;
  requireWriter(exchange.workspace, target);
  if (target.type !== 'calendar')
    throw unmet('c:calendar-collection-location-ok', 'A calendar goes at /dav/calendars/USER/NAME/.');
  const asked = readUpdates(readXml(exchange.body, root));
  if (asked.length > MOST_PROPERTIES) throw badRequest(`A request may set ${MOST_PROPERTIES} properties at most.`);
  if (root === 'd:mkcol' && !asked.some(({ name, node }) => name === 'd:resourcetype' && node?.one('c:calendar')))
    throw unmet('d:valid-resourcetype', 'Only calendars can be made here.');
  if (asked.some(({ name, node }) => name === TIME_ZONE && node?.text.trim() && !zoneIn(node.text)))
    throw unmet('c:valid-calendar-data', 'The time zone of the calendar is not one VTIMEZONE that can be read.');
  const updates = asked.filter(({ name }) => !IGNORED.includes(name));

  return exchange.commit<Answer>(async (workspace) => {
    const calendar = { owner: target.owner, name: target.calendar };
    const calendars = await workspace.store.calendars(calendar.owner);
    const taken = calendars.map(({ name }) => name);
    if (taken.includes(calendar.name))
      throw unmet('d:resource-must-be-null', `There is a calendar ${quoted(calendar.name)} already.`, { status: 405 });
    const violations = new Violations();
    if (violations.require(readCalendarName(calendar.name, taken, violations.at('name'))) !== calendar.name)
      throw unmet('c:calendar-collection-location-ok', 'A calendar’s name neither begins nor ends with a space.');
    const usual = { ...DEFAULT_SETTINGS, displayName: calendar.name, color: spareCalendarColor(calendars) };
    const { settings, propstats } = applyUpdates(usual, updates, (name) => name !== COMPONENT_SET && isProtected(name));
    const draft = await Draft.begin(workspace);
    if (settings) await createCalendar(draft, calendar, settings, 'open');
    const made = { status: 201, headers: { location: calendarPath(calendar) } };
    return draft.plan(
      `Make the calendar ${quoted(calendar.name)}`,
      settings ? made : xmlAnswer(403, `${root}-response`, propstats),
    );
  });
}

export const mkcalendar = (exchange: Exchange): Promise<Answer> => make(exchange, 'c:mkcalendar');

/** RFC 5689, which vdirsyncer uses. */
export const mkcol = (exchange: Exchange): Promise<Answer> => make(exchange, 'd:mkcol');
