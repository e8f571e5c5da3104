import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Attempt, Waiting } from '../../mail/outbox.ts';
import { type Account, readAccounts, type Trust } from '../../model/calendar/account.ts';
import type { CalendarReport } from '../../model/calendar/sync-report.ts';
import { Violations, violation } from '../../model/violation.ts';
import { asFlag, counted, fieldRef, listed, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import {
  accountNamed,
  calendarsOnOffer,
  discover,
  pickCalendars,
  planConnect,
  readAccount,
  remoteName,
} from '../../sync/accounts/connect.ts';
import {
  meetingsIn,
  type PublishInput,
  previewPublication,
  publish,
  readPublication,
} from '../../sync/accounts/publish.ts';
import { planDisconnect, readStatus } from '../../sync/accounts/status.ts';
import { subscribe } from '../../sync/accounts/subscribe.ts';
import type { Discovery } from '../../sync/remote.ts';
import { keepSyncing, readInterval } from '../../sync/run/keep-syncing.ts';
import { type SyncInput, sync } from '../../sync/run/sync.ts';
import { keepPasswordSource, type PasswordSource, passwordFrom, readPasswordSource } from '../../sync/session.ts';
import type { Application } from '../application.ts';
import { joinHost } from '../hosts/call.ts';
import { changing, DRY_RUN_NOTICE, type Given, reading } from '../operation.ts';
import { type SessionInput, sessionOf } from '../session.ts';

/** Only the certificates of the file are kept, never a key that lies beside them. */
function readTrust({ computer }: Application, { allowHttp = false, caCert }: Given<'trust'>): Trust {
  if (caCert === undefined) return { allowHttp, certificate: null };
  const invalid = (why: string): Error => violation('ca-cert-invalid', 'ca-cert', `${quoted(caCert)} ${why}.`);
  let text: string;
  try {
    text = readFileSync(resolve(computer.runtime.cwd, caCert), 'latin1');
  } catch {
    throw invalid('is no file that can be read');
  }
  const certificates = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
  if (!certificates) throw invalid('holds no certificate in PEM form');
  return { allowHttp, certificate: certificates.join('\n') };
}

type ConnectInput = Given<'connection'>;

async function passwordSource(
  app: Application,
  input: ConnectInput,
  stored: PasswordSource | null,
): Promise<PasswordSource | null> {
  if (input.passwordCommand !== undefined) return { command: input.passwordCommand };
  if (input.password !== undefined) return { password: input.password };
  const password = await (await app.person())?.password(stored ? 'Password (Enter keeps it)' : 'Password');
  return password === undefined || (password === '' && stored) ? stored : { password };
}

async function chosenCalendars(app: Application, input: ConnectInput, account: Account, found: Discovery) {
  if (input.calendars?.length) return pickCalendars(found, input.calendars);
  const offer = await calendarsOnOffer(await app.workspace(), account, found);
  if (offer.length === 0 || input.yes || app.dryRun) return offer;
  const person = await app.person();
  const choices = offer.map((value) => ({ name: remoteName(value) + (value.readOnly ? ' (read-only)' : ''), value }));
  if (person) return person.chooseSeveral('Calendars to sync', choices);
  // A new password for a known account needs no choice.
  if (account.offered.length > 0) return [];
  const names = listed(offer.map((remote) => quoted(remoteName(remote))));
  throw violation(
    'calendar-missing',
    'calendar',
    `The account has ${names}. Choose with ${fieldRef('calendar')} NAME, or take all with ${fieldRef('yes')}.`,
  );
}

async function connect(app: Application, input: ConnectInput) {
  const { store, user } = await app.workspace();
  const session = await sessionOf(app, { timeout: input.timeout });
  const trust = readTrust(app, input);
  const person = await app.person();
  const accounts = await readAccounts(store, user.id);
  const username = input.username ?? (accountNamed(accounts, input.url) ? undefined : await person?.text('User name'));

  const violations = new Violations();
  const read = readAccount(accounts, { address: input.url, username, name: input.name, ...trust }, violations);
  if (person) violations.check('connect');
  const given = await passwordSource(app, input, read && (await readPasswordSource(store, read)));
  if (!given)
    violations.at('password')(
      'password-missing',
      `Give the password with ${fieldRef('passwordStdin')} or ${fieldRef('passwordCommand')}.`,
    );
  const [account, source] = [violations.require(read, 'connect'), violations.require(given)];

  const password = await passwordFrom(source, app.computer.runtime);
  const found = await discover(account, password, session.network);
  const chosen = await chosenCalendars(app, input, account, found);
  const connection = await app.commit((workspace) => planConnect(workspace, account, found, chosen));
  if (!app.dryRun) {
    await keepPasswordSource(store, account, source);
    await joinHost({ ...session, password: async () => password }, account.id);
  }
  return connection;
}

async function publishCalendar(app: Application, given: SessionInput & Partial<PublishInput>) {
  const input = { calendar: given.calendar, account: given.account, into: given.into };
  const [session, workspace] = [await sessionOf(app, given), await app.workspace()];
  const publication = await readPublication(workspace, input);
  const { calendar, account } = publication;
  const meetings = account.schedules ? await meetingsIn(workspace, calendar) : 0;
  if (meetings > 0) {
    const question = `${account.name} mails invitations itself, and may invite people to ${counted(meetings, 'meeting')} again. Publish?`;
    await app.confirm(question, { yes: given.yes, required: true });
  }
  await publish(session, input);
  const reports = app.dryRun
    ? [await previewPublication(workspace, publication)]
    : await sync(session, { calendars: [calendar.name] });
  return { calendar: calendar.name, account: account.name, reports };
}

async function disconnect(app: Application, { account: name, calendars: names = [], yes }: SyncInput & SessionInput) {
  const workspace = await app.workspace();
  const { waiting: unsent } = (await planDisconnect(workspace, name, names)).result;
  if (unsent > 0) await app.confirm(`Disconnect, with ${counted(unsent, 'change')} not sent yet?`, { yes });
  const { account, calendars, waiting } = await app.commit((held) => planDisconnect(held, name, names));
  if (account && !app.dryRun) await keepPasswordSource(workspace.store, account, null);
  if (waiting > 0) app.notify(`The server does not have ${counted(waiting, 'change')} that you made here.`);
  return { account: account?.name ?? null, calendars, waiting };
}

// biome-ignore format: a table
export const ACCOUNTS = {
  status: reading((s) => s.nothing, (ws) => readStatus(ws)),
  connect: changing((s) => s.connection, connect),
  sync: changing(
    (s) => s.object({ account: s.given, calendars: s.names.optional(), keep: s.flag, timeout: s.given, yes: s.flag }),
    async (app, input) => sync(await sessionOf(app, input), input)),
  publish: changing(
    (s) => s.object({ calendar: s.given, account: s.given, into: s.given, timeout: s.given, yes: s.flag }), publishCalendar),
  disconnect: changing((s) => s.object({ account: s.given, calendars: s.names.optional(), yes: s.flag }), disconnect),
  subscribe: changing((s) => s.subscription, async (app, { name, url, color, displayName, ...input }) => {
    const session = await sessionOf(app, input);
    const result = await subscribe(session, { name, address: url, color, displayName, ...readTrust(app, input) });
    for (const skip of result.skipped) app.notify(`Skipped ${quoted(skip.name)}: ${skip.reason}.`);
    if (app.dryRun) app.notify(DRY_RUN_NOTICE);
    return result;
  }),
};

/** `accounts/sync` again and again, until it is stopped. It is no operation, since it has no one result. */
export async function watchSync(
  app: Application,
  input: SyncInput & SessionInput & { readonly interval?: string },
  stop: () => AbortSignal,
  tell: (reports: readonly CalendarReport[]) => Promise<void>,
): Promise<void> {
  const session = await sessionOf(app, input);
  const minutes = readInterval(await app.workspace(), input.interval);
  await keepSyncing(session, input, { minutes, stop: stop() }, tell);
}

async function waitingMail(workspace: Workspace, app: Application): Promise<readonly Waiting[]> {
  const { waiting, others } = await (await import('../../mail/outbox.ts')).readOutbox(app.computer, workspace);
  for (const id of others)
    app.notify(`Mail from ${id} waits: "caltool ${asFlag('user')} ${id} server outbox" lists it.`);
  return waiting;
}

// biome-ignore format: a table
export const OUTBOX = {
  list: reading((s) => s.nothing, (ws, _, app) => waitingMail(ws, app)),
  /** A dry run gives the messages that wait, and any other what became of each. */
  send: changing((s) => s.nothing, async (app): Promise<readonly (Waiting | Attempt)[]> => {
    const workspace = await app.workspace();
    const waiting = await waitingMail(workspace, app);
    return app.dryRun ? waiting : (await import('../../mail/outbox.ts')).sendOutbox(app.computer, workspace, waiting);
  }),
};
