import type { FastifyInstance, FastifyReply } from 'fastify';
import { refusalOf } from '../refusal.ts';
import type { Service } from '../service.ts';
import { type Answer, type Exchange, xmlAnswer } from './exchange.ts';
import { checkIfHeader } from './if-header.ts';
import { targetOf } from './paths.ts';
import { Listings } from './resources/listings.ts';
import { remove } from './verbs/delete.ts';
import { get } from './verbs/get.ts';
import { mkcalendar, mkcol } from './verbs/mkcalendar.ts';
import { move } from './verbs/move.ts';
import { acl, COMPLIANCE, notAllowed, options } from './verbs/options.ts';
import { post } from './verbs/post.ts';
import { propfind } from './verbs/propfind.ts';
import { proppatch } from './verbs/proppatch.ts';
import { put } from './verbs/put.ts';
import { report } from './verbs/report.ts';
import { element, escaped } from './xml.ts';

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
