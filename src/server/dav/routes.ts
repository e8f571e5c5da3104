import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Workspace } from '../../model/workspace.ts';
import { badRequest, refusalOf } from '../refusal.ts';
import type { Service } from '../service.ts';
import { type Answer, type Exchange, listsVersion, preconditionFailed, unmet, xmlAnswer } from './exchange.ts';
import { type Target, targetOf } from './paths.ts';
import { reportsOn } from './properties/live.ts';
import { calendarMultiget, calendarQuery } from './reports/calendar-query.ts';
import { freeBusyQuery } from './reports/free-busy.ts';
import { expandProperty, principalPropertySearch, principalSearchPropertySet } from './reports/principals.ts';
import { syncCollection } from './reports/sync-collection.ts';
import { Listings } from './resources/listings.ts';
import { calendarToken, filesFor } from './resources/members.ts';
import { findPlace, lookUp, type Resource } from './resources/resource.ts';
import { remove } from './verbs/delete.ts';
import { get } from './verbs/get.ts';
import { mkcalendar, mkcol } from './verbs/mkcalendar.ts';
import { move } from './verbs/move.ts';
import { acl, COMPLIANCE, notAllowed, options } from './verbs/options.ts';
import { post } from './verbs/post.ts';
import { propfind, proppatch } from './verbs/properties.ts';
import { put } from './verbs/put.ts';
import { element, escaped, readXml, type XmlNode } from './xml.ts';

const REPORTS: Readonly<Record<string, (exchange: Exchange, resource: Resource, query: XmlNode) => Promise<Answer>>> = {
  'c:calendar-query': calendarQuery,
  'c:calendar-multiget': calendarMultiget,
  'c:free-busy-query': freeBusyQuery,
  'd:sync-collection': syncCollection,
  'd:expand-property': expandProperty,
  'd:principal-property-search': principalPropertySearch,
  'd:principal-search-property-set': principalSearchPropertySet,
};

async function report(exchange: Exchange): Promise<Answer> {
  const resource = await lookUp(exchange);
  const query = readXml(exchange.body);
  if (!query) throw badRequest('A REPORT needs a body that says which.');
  const run = reportsOn(resource).includes(query.name) ? REPORTS[query.name] : undefined;
  if (!run) throw unmet('d:supported-report', 'That report is not made at this address.');
  return run(exchange, resource, query);
}

/** A list of conditions in round brackets, perhaps after the address that it and the following lists are about. */
const LIST = /\s*(?:<([^>]*)>\s*)?\(((?:\s*(?:not\s*)?(?:<[^>]*>|\[[^\]]*\]))+)\s*\)/giy;
/** A state token in angle brackets, or an ETag in square ones. */
const CONDITION = /(not\s*)?(?:<([^>]*)>|\[([^\]]*)\])/gi;
const MOST_LISTS = 20;

/** A calendar's sync token is its one state token, and its ETag too. Nothing is ever locked. */
async function stateOf(workspace: Workspace, target: Target): Promise<{ token?: string; version?: string }> {
  if (target.type !== 'calendar' && target.type !== 'object') return {};
  const place = await findPlace(workspace, target);
  if (!place) return {};
  if (target.type === 'calendar') {
    const token = await calendarToken(workspace, place);
    return { token, version: token };
  }
  const [file] = place.rights.read ? await workspace.store.read(place.calendar, filesFor(target.name)) : [];
  return file ? { version: file.version } : {};
}

/** The If header holds if all the conditions of any one list do (RFC 4918, 10.4; RFC 6578, 5). */
async function checkIfHeader({ header, target }: Exchange, workspace: Workspace): Promise<void> {
  const text = header('if');
  if (text === undefined) return;
  const lists = [...text.matchAll(LIST)];
  if (lists.map(([whole]) => whole).join('') !== text || lists.length > MOST_LISTS)
    throw badRequest('The If header cannot be read.');
  let subject = target;
  for (const [, address, conditions = ''] of lists) {
    if (address !== undefined) subject = targetOf(address);
    const { token, version = null } = await stateOf(workspace, subject);
    const holds = [...conditions.matchAll(CONDITION)].every(
      ([, not, state, etag = '']) => (state === undefined ? listsVersion(etag, version) : state === token) === !not,
    );
    if (holds) return;
  }
  throw preconditionFailed('No condition of the If header holds.');
}

const VERBS: Readonly<Record<string, (exchange: Exchange) => Promise<Answer>>> = {
  OPTIONS: options,
  GET: get,
  HEAD: get,
  PUT: put,
  DELETE: remove,
  MOVE: move,
  POST: post,
  PROPFIND: propfind,
  PROPPATCH: proppatch,
  MKCALENDAR: mkcalendar,
  MKCOL: mkcol,
  REPORT: report,
  ACL: acl,
};

export const DAV_METHODS = [...Object.keys(VERBS), 'COPY', 'LOCK', 'UNLOCK', 'PATCH'];

function send(reply: FastifyReply, { status, headers, body }: Answer): FastifyReply {
  return reply
    .code(status)
    .headers({ dav: COMPLIANCE, ...headers })
    .send(body);
}

/** CalDAV, at `/` and below `/dav/`. */
export const davRoutes = (service: Service) => async (scope: FastifyInstance) => {
  const listings = new Listings(service.store);
  // Clients are careless with Content-Type, and each verb knows what it takes.
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  scope.setErrorHandler((error, request, reply) => {
    request.refusal = refusalOf(error, service);
    const { status, message, extras } = request.refusal;
    const isTooLarge = status === 413 && request.method === 'PUT';
    const condition = isTooLarge ? element('c:max-resource-size') : (extras.condition ?? '');
    const parts = [condition, element('d:responsedescription', escaped(message))];
    return send(reply.headers({ ...extras.headers }), xmlAnswer(status, 'd:error', parts));
  });
  for (const url of ['/', '/dav', '/dav/*']) {
    scope.route({
      method: DAV_METHODS,
      url,
      async handler(request, reply) {
        const exchange: Exchange = {
          ...request.caller,
          target: targetOf(request.url),
          body: (request.body as Buffer | undefined) ?? Buffer.alloc(0),
          bodyBytes: service.options.bodyBytes,
          canMail: service.mailer.canSend,
          listings,
          // Again under the lock, since another request may have come between.
          commit: (planner) =>
            request.caller.app.commit((held) => checkIfHeader(exchange, held).then(() => planner(held))),
          header: (name) => request.headers[name]?.toString().trim(),
        };
        const verb = VERBS[request.method];
        if (!verb) throw notAllowed(exchange.target);
        await checkIfHeader(exchange, exchange.workspace);
        return send(reply, await verb(exchange));
      },
    });
  }
};
