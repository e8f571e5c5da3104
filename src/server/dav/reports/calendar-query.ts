import { nextAppearance } from '../../../model/recurrence/expand.ts';
import { hullOf, overlaps, type Window } from '../../../model/storage/slot.ts';
import type { ItemStore } from '../../../model/storage/store.ts';
import { DAY } from '../../../model/time/wall-time.ts';
import type { Zone } from '../../../model/time/zone.ts';
import { type Answer, type Exchange, multistatus, unmet } from '../exchange.ts';
import { calendarPath, inboxPath, type Target, targetOf } from '../paths.ts';
import { describe, describeAll, readWanted, type Wanted } from '../properties/describe.ts';
import { floatingZone, zoneIn } from '../properties/time-zone.ts';
import { type Filter, matchesFilter, readFilter } from '../query/filter.ts';
import { windowIn } from '../query/time-range.ts';
import { listMembers, type Member, namedMembers, type Place, readMembers } from '../resources/members.ts';
import { childrenOf, objectIn, type Resource } from '../resources/resource.ts';
import { inboxMessages } from '../scheduling/inbox.ts';
import { response, status, type XmlNode } from '../xml.ts';

/** Beyond this, finding each series' first occurrence costs less than listing them all. */
const LONGEST_EXPANDED = 400 * DAY;

async function uidsIn(store: ItemStore, { calendar }: Place, window: Window): Promise<string[]> {
  if (window.to - window.from <= LONGEST_EXPANDED)
    return (await store.slots([calendar], window)).map(({ summary }) => summary.uid);
  const { singles, series } = await store.search([calendar], [], hullOf(window));
  return [
    ...singles.filter((slot) => overlaps(slot, window)).map(({ summary }) => summary.uid),
    ...series.filter(({ item }) => nextAppearance(item, window)).map(({ item }) => item.uid),
  ];
}

/** The index tells which files may match. Where it tells that they all do for their owner, none need be parsed. */
async function matching(
  exchange: Exchange,
  place: Place,
  filter: Filter,
  zone: Zone,
  wanted: Wanted,
): Promise<Member[]> {
  const { workspace, listings } = exchange;
  const kind = filter.within.find(
    ({ level, name, isAbsent }) => level === 'comp' && !isAbsent && (name === 'VEVENT' || name === 'VTODO'),
  );
  const isTask = kind?.name === 'VTODO';
  const span = isTask ? null : kind?.span;
  const uids = span && new Set(await uidsIn(workspace.store, place, windowIn(span, zone)));
  const listing = await listings.of(place.calendar);
  const found = uids ? [...uids].flatMap((uid) => listing.withUid(uid)) : [...listing.files.values()];
  const isAllSaid = kind ? kind.within.length === 0 && !(isTask && kind.span) : true;
  const files = found.filter((info) => !kind || info.isTask === isTask);
  const isExact = isAllSaid && !filter.isAbsent && !filter.span && filter.within.length === (kind ? 1 : 0);
  if (isExact && place.rights.read) return listMembers(exchange, place, files, wanted.needsContent);
  const members: Member[] = [];
  for await (const member of readMembers(exchange, place, files)) {
    if (matchesFilter(member.content, filter, zone)) members.push(member);
  }
  return members;
}

function readZone(node: XmlNode): Zone {
  const zone = zoneIn(node.text);
  if (!zone) throw unmet('c:valid-calendar-data', 'The time zone of the query is not one VTIMEZONE that can be read.');
  return zone;
}

/** RFC 4791, 7.8. The standard takes a missing Depth for 0, but clients that leave it out mean the members too. */
export async function calendarQuery(exchange: Exchange, resource: Resource, query: XmlNode): Promise<Answer> {
  const { workspace } = exchange;
  const filter = readFilter(query);
  const stated = query.one('c:timezone');
  const zone = stated
    ? readZone(stated)
    : floatingZone(workspace, 'owner' in resource ? resource : { owner: workspace.user });
  const asked = readWanted(query);
  const wanted: Wanted = { ...asked, data: (content) => asked.data(content, () => zone) };
  // A collection is no calendar object itself.
  if (exchange.header('depth') === '0' && !('member' in resource)) return multistatus([]);
  const found =
    resource.type === 'calendar'
      ? (await matching(exchange, resource, filter, zone, wanted)).map((member) => objectIn(resource, member))
      : [resource, ...(await childrenOf(exchange, resource, true))].filter(
          (one) => 'member' in one && one.member.content && matchesFilter(one.member.content, filter, zone),
        );
  return multistatus(await describeAll(exchange, found, wanted));
}

function parentOf(target: Target): string | null {
  if (target.type === 'object') return calendarPath({ owner: target.owner, name: target.calendar });
  return target.type === 'message' ? inboxPath(target.owner) : null;
}

/** RFC 4791, 7.9. Each answer bears its address as the client spelt it. */
export async function calendarMultiget(exchange: Exchange, resource: Resource, query: XmlNode): Promise<Answer> {
  const wanted = readWanted(query);
  const { workspace } = exchange;
  const parent = 'calendar' in resource ? calendarPath(resource.calendar) : inboxPath(workspace.user.id);
  const asked = [...new Set(query.all('d:href').map(({ text }) => text.trim()))].map((address) => {
    const target = targetOf(address.includes('/') ? address : parent + address);
    return { address, name: 'name' in target && parentOf(target) === parent ? target.name : null };
  });
  const members =
    'calendar' in resource
      ? await namedMembers(
          exchange,
          resource,
          asked.flatMap(({ name }) => name ?? []),
        )
      : new Map((await inboxMessages(workspace)).map((member) => [member.name, member]));
  const responses: string[] = [];
  const given = new Set<string | null>();
  for (const { address, name } of asked) {
    const member = name === null ? undefined : members.get(name);
    if (!member) responses.push(response(address, status(404)));
    // However many ways it is spelt, a member is sent once.
    if (!member || given.has(name)) continue;
    given.add(name);
    const found: Resource =
      'calendar' in resource ? objectIn(resource, member) : { type: 'message', owner: workspace.user, member };
    responses.push(await describe(exchange, found, wanted, address));
  }
  return multistatus(responses);
}
