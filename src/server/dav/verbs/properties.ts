import { DEFAULT_SETTINGS } from '../../../model/storage/calendar.ts';
import { Draft } from '../../../model/storage/draft.ts';
import { quoted } from '../../../model/wording.ts';
import { badRequest, notFound } from '../../refusal.ts';
import { type Answer, type Exchange, multistatus, requireWriter, unmet } from '../exchange.ts';
import { calendarPath } from '../paths.ts';
import { describeAll, MOST_PROPERTIES, readWanted } from '../properties/describe.ts';
import { isProtected } from '../properties/live.ts';
import { applyUpdates, readUpdates } from '../properties/settings.ts';
import { childrenOf, findPlace, lookUp, pathOf } from '../resources/resource.ts';
import { readXml, response } from '../xml.ts';

export async function propfind(exchange: Exchange): Promise<Answer> {
  const resource = await lookUp(exchange);
  const wanted = readWanted(readXml(exchange.body, 'd:propfind'));
  const depth = exchange.header('depth')?.toLowerCase() ?? '1';
  if (!['0', '1', 'infinity'].includes(depth)) throw badRequest('Depth is 0, 1 or infinity.');
  if (depth === 'infinity' && (resource.type === 'folder' || resource.type === 'home'))
    throw unmet('d:propfind-finite-depth', 'Ask for one level at a time, with Depth: 1.');
  const children = depth === '0' ? [] : await childrenOf(exchange, resource, wanted.needsContent);
  return multistatus(await describeAll(exchange, [resource, ...children], wanted));
}

export async function proppatch(exchange: Exchange): Promise<Answer> {
  const { target } = exchange;
  requireWriter(exchange.workspace, target);
  const updates = readUpdates(readXml(exchange.body, 'd:propertyupdate'));
  if (updates.length === 0 || updates.length > MOST_PROPERTIES)
    throw badRequest(`A PROPPATCH sets or removes 1 to ${MOST_PROPERTIES} properties.`);
  if (target.type !== 'calendar') {
    const { propstats } = applyUpdates(DEFAULT_SETTINGS, updates, () => true);
    return multistatus([response(pathOf(await lookUp(exchange)), ...propstats)]);
  }
  const result = await exchange.commit(async (workspace) => {
    const { calendar } = (await findPlace(workspace, target)) ?? {};
    if (!calendar) throw notFound();
    const { settings, propstats } = applyUpdates(calendar.settings, updates, isProtected);
    const draft = await Draft.begin(workspace);
    if (settings) draft.setCalendar(calendar, settings);
    return draft.plan(`Change the calendar ${quoted(calendar.name)}`, response(calendarPath(calendar), ...propstats));
  });
  return multistatus([result]);
}
