import { type Hold, holdMessage } from '../model/calendar/sync-report.ts';
import { violation } from '../model/violation.ts';
import { quoted } from '../model/wording.ts';
import type { Verdict } from '../sync/decide/outgoing.ts';
import { passwordsOf, type Session } from '../sync/session.ts';
import type { Application } from './application.ts';

export const USUAL_TIMEOUT_SECONDS = 30;
const LONGEST_TIMEOUT = 3600;

export interface SessionInput {
  /** In seconds, as typed. */
  readonly timeout?: string;
  /** What becomes of the items if a sync would delete most of a calendar: `keep` keeps them, and `yes` deletes them. */
  readonly keep?: boolean;
  readonly yes?: boolean;
}

async function verdictOn(
  app: Application,
  { keep, yes }: SessionInput,
  calendar: string,
  hold: Hold,
): Promise<Verdict | null> {
  if (keep || yes) return keep ? 'keep' : 'delete';
  const person = app.dryRun ? null : await app.person();
  if (!person) return null;
  app.notify(holdMessage(calendar, hold));
  return person.choose<Verdict | null>('What now?', [
    { name: 'Leave this calendar unsynced for now', value: null },
    {
      name: hold.side === 'here' ? 'Keep them, and put them back on the server' : 'Keep them, and fetch them again',
      value: 'keep',
    },
    { name: hold.restored ? 'Go back to the backup here too' : 'Delete them', value: 'delete' },
  ]);
}

/**
 * What a sync takes from the application. A sync that nobody asked for has no `input`: it puts no question, and leaves
 * a calendar unsynced rather than delete most of it. Throws `timeout-invalid`.
 */
export async function sessionOf(app: Application, input?: SessionInput): Promise<Session> {
  const seconds = Number(input?.timeout?.replace(/s$/, '') ?? USUAL_TIMEOUT_SECONDS);
  if (!(seconds > 0 && seconds <= LONGEST_TIMEOUT))
    throw violation(
      'timeout-invalid',
      'timeout',
      `${quoted(input?.timeout ?? '')} is not a time-out: give seconds, up to 3600.`,
    );
  const { runtime } = app.computer;
  const store = await app.setup.store();
  const session: Session = {
    store,
    settings: app.setup.settings,
    network: { userAgent: `caltool/${runtime.version}`, timeoutMs: seconds * 1000, now: runtime.now },
    dryRun: app.dryRun,
    password: passwordsOf(store, runtime),
    progress: app.progress,
    judge: async (calendar, hold) => (input ? verdictOn(app, input, calendar, hold) : null),
    synced: async (account) => (await import('./hosts/call.ts')).refreshTeam(session, account),
  };
  return session;
}
