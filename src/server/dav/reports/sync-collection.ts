import type { CalendarChanges } from '../../../model/storage/store.ts';
import { badRequest } from '../../refusal.ts';
import { type Answer, type Exchange, multistatus, unmet } from '../exchange.ts';
import { memberPath } from '../paths.ts';
import { describeAll, readWanted } from '../properties/describe.ts';
import { inboxToken, listMembers, memberName, type Place, tokenPrefix } from '../resources/members.ts';
import { childrenOf, objectIn, pathOf, type Resource } from '../resources/resource.ts';
import { element, response, status, type XmlNode } from '../xml.ts';

interface Delta {
  readonly token: string;
  readonly changed: readonly Resource[];
  readonly gone: readonly string[];
}

const expired = (): Error => unmet('d:valid-sync-token', 'The sync token is unknown or too old: start without one.');

async function calendarDelta(exchange: Exchange, place: Place, since: string, withContent: boolean): Promise<Delta> {
  const { store } = exchange.workspace;
  const prefix = await tokenPrefix(exchange.workspace, place);
  let changes: CalendarChanges | null = null;
  // The token first: a change that comes between is then sent twice, and not never.
  if (since === '')
    changes = { token: await store.token(place.calendar), changed: await store.files(place.calendar), removed: [] };
  else if (since.startsWith(prefix)) changes = await store.changesSince(place.calendar, since.slice(prefix.length));
  if (!changes) throw expired();
  const members = await listMembers(exchange, place, changes.changed, withContent);
  const shown = new Set(members.map(({ name }) => name));
  // What has become private is gone too, for another user.
  const touched = since === '' ? [] : [...changes.removed, ...changes.changed.map(({ file }) => file)];
  return {
    token: prefix + changes.token,
    changed: members.map((member) => objectIn(place, member)),
    gone: touched.map((file) => memberName(place, file)).filter((name) => !shown.has(name)),
  };
}

/** An inbox keeps no past, so after any change its few messages are listed anew. */
async function inboxDelta(exchange: Exchange, inbox: Resource, since: string): Promise<Delta> {
  const messages = await childrenOf(exchange, inbox, true);
  const token = inboxToken(messages.flatMap((one) => ('member' in one ? one.member : [])));
  if (since !== '' && since !== token) throw expired();
  return { token, changed: since === '' ? messages : [], gone: [] };
}

/** RFC 6578. */
export async function syncCollection(exchange: Exchange, resource: Resource, query: XmlNode): Promise<Answer> {
  const wanted = readWanted(query);
  // Calendars hold no collections, so both levels mean the same.
  const level = query.one('d:sync-level')?.text.trim() ?? '1';
  if (level !== '1' && level !== 'infinite') throw badRequest('A sync-level is 1 or infinite.');
  const limit = query.one('d:limit')?.one('d:nresults')?.text.trim();
  if (limit !== undefined && !/^\d+$/.test(limit)) throw badRequest('A limit is a whole number.');
  const since = query.one('d:sync-token')?.text.trim() ?? '';
  const { token, changed, gone } = await (resource.type === 'calendar'
    ? calendarDelta(exchange, resource, since, wanted.needsContent)
    : inboxDelta(exchange, resource, since));
  // A token names a whole state, so there is none for a part of the changes (3.7).
  if (limit !== undefined && changed.length + gone.length > Number(limit))
    throw unmet('d:number-of-matches-within-limits', 'There are more changes than the limit.', { status: 507 });
  return multistatus([
    ...(await describeAll(exchange, changed, wanted)),
    ...gone.map((name) => response(memberPath(pathOf(resource), name), status(404))),
    element('d:sync-token', token),
  ]);
}
