import { type AddressInfo, isIPv6 } from 'node:net';
import { type FastifyInstance, type FastifyRequest, fastify } from 'fastify';
import { DIRECTORY_KEY } from '../model/directory/directory.ts';
import { Failure } from '../model/failure.ts';
import { type Caller, requireLogin } from './access/gate.ts';
import { apiRoutes } from './api.ts';
import { DAV_ROOT, pathIn } from './dav/paths.ts';
import { DAV_METHODS, davRoutes } from './dav/routes.ts';
import { notFound, type Refusal, refusalOf } from './refusal.ts';
import type { Service } from './service.ts';

declare module 'fastify' {
  interface FastifyRequest {
    /** Who has logged in. Only the routes behind `requireLogin` have one. */
    caller: Caller;
    /** For the log: the registered user whom the request names, rightly or not. */
    userId: string | null;
    refusal: Refusal | null;
  }
}

const REQUEST_WITHIN_MS = 120_000;
/** Every client meets these on its way. */
const ROUTINE = ['login-needed', 'not-found', 'precondition-failed', 'valid-sync-token'];

const SAFE_HEADERS = {
  server: 'caltool',
  'cache-control': 'private, no-cache',
  'content-security-policy': "default-src 'none'",
  'x-content-type-options': 'nosniff',
};

/** The collections at the beginning of a CalDAV path. */
const COLLECTIONS = /^\/(dav(\/|$)((calendars|rooms)(\/|$)([^/]+\/){0,2}|(principals|inbox|outbox)(\/|$)([^/]+\/)?)?)?/;

/** A client may name an item after its title, and may send it to any address. So all but the collections is a star. */
function loggedPath({ routeOptions, url }: FastifyRequest): string {
  if (routeOptions.url?.endsWith('*') === false) return routeOptions.url;
  const path = pathIn(url);
  const [known = ''] = COLLECTIONS.exec(path) ?? [];
  return known === path ? path : `${known}*`;
}

/** Everything that the server answers. An error is `{errors}` as JSON, unless its routes say otherwise. */
function createApp(service: Service): FastifyInstance {
  const { options, log, store } = service;
  const app = fastify({
    ...(options.tls && { https: options.tls }),
    bodyLimit: options.bodyBytes,
    requestTimeout: REQUEST_WITHIN_MS,
    // The nearest hop alone: the addresses before it are whatever the client says.
    trustProxy: options.behindProxy && ((_address, hop) => hop === 0),
  }) as FastifyInstance;
  for (const method of DAV_METHODS) {
    if (!app.supportedMethods.includes(method)) app.addHttpMethod(method, { hasBody: true });
  }
  app.decorateRequest('caller').decorateRequest('userId', null).decorateRequest('refusal', null);

  let isClosing = false;
  app.addHook('preClose', async () => {
    isClosing = true;
  });
  app.addHook('onSend', async (_request, reply) => {
    reply.headers(SAFE_HEADERS);
    if (isClosing) reply.header('connection', 'close');
  });
  app.addHook('onResponse', async (request, reply) => {
    const code = request.refusal?.code ?? null;
    log.request({
      address: request.ip ?? '-',
      user: request.userId,
      method: request.method,
      path: loggedPath(request),
      status: reply.statusCode,
      ms: Math.round(reply.elapsedTime),
      problem: code !== null && ROUTINE.includes(code) ? null : code,
    });
  });
  app.setErrorHandler((error, request, reply) => {
    request.refusal = refusalOf(error, service);
    const { status, extras, errors } = request.refusal;
    return reply
      .code(status)
      .headers({ ...extras.headers })
      .send({ errors });
  });
  app.setNotFoundHandler(() => Promise.reject(notFound()));

  app.get('/health', async () => {
    await store.record(DIRECTORY_KEY);
    return { status: 'ok' };
  });
  for (const path of ['/.well-known/caldav', '/.well-known/caldav/']) {
    // Answered before any body is read, whatever its type.
    app.all(path, { onRequest: async (_request, reply) => reply.redirect(DAV_ROOT, 301) }, () => {});
  }
  app.register(async (members) => {
    requireLogin(members, service);
    members.register(davRoutes(service));
    members.register(apiRoutes, { prefix: '/api/v1', service });
  });
  return app;
}

interface RunningServer {
  readonly url: string;
  /** Takes no more requests, and finishes those that have begun and their mail. */
  stop(): Promise<void>;
}

/** A client that stalls in the middle of a request does not keep the server from ending. */
const FINISH_WITHIN_MS = 30_000;

const REASONS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program has that port. Choose one with --port',
  EACCES: 'that port needs privileges. Choose one from 1024 up with --port',
  EADDRNOTAVAIL: 'that is not an address of this machine',
  ENOTFOUND: 'that name is not known',
};

export async function startServer(service: Service): Promise<RunningServer> {
  const { host, port, tls } = service.options;
  const place = isIPv6(host) ? `[${host}]` : host;
  const app = createApp(service);
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new Failure('listen-failed', `Cannot listen on ${place}:${port}: ${REASONS[code] ?? message}.`, { cause });
  }
  return {
    url: `${tls ? 'https' : 'http'}://${place}:${(app.server.address() as AddressInfo).port}`,
    async stop() {
      const timer = setTimeout(() => app.server.closeAllConnections(), FINISH_WITHIN_MS);
      await app.close();
      clearTimeout(timer);
      await service.mailer.finished();
    },
  };
}
