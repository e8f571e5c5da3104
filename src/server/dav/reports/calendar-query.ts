import type { Zone } from '../../../model/time/zone.ts';
import { type Answer, type Exchange, multistatus, unmet } from '../exchange.ts';
import { describeAll, readWanted, type Wanted } from '../properties/describe.ts';
import { floatingZone, zoneIn } from '../properties/time-zone.ts';
import { candidatesFor } from '../query/candidates.ts';
import { matchesFilter } from '../query/match-filter.ts';
import { type Filter, readFilter } from '../query/read-filter.ts';
import { listMembers, type Member, type Place, readMembers } from '../resources/members.ts';
import { childrenOf, objectIn, type Resource } from '../resources/resource.ts';
import type { XmlNode } from '../xml/read.ts';

function readZone(node: XmlNode): Zone {
  const zone = zoneIn(node.text);
  if (!zone) throw unmet('c:valid-calendar-data', 'The time zone of the query is not one VTIMEZONE that can be read.');
  return zone;
}

async function matching(
  exchange: Exchange,
  place: Place,
  filter: Filter,
  zone: Zone,
  wanted: Wanted,
): Promise<Member[]> {
  const { files, isExact } = await candidatesFor(exchange, place, filter, zone);
  if (isExact && place.isOwn) return listMembers(exchange, place, files, wanted.needsContent);
  const members: Member[] = [];
  for await (const member of readMembers(exchange, place, files)) {
    if (matchesFilter(member.content, filter, zone)) members.push(member);
  }
  return members;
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
