import { passwordsOf } from '../sync/accounts/password.ts';
import type { Session } from '../sync/session.ts';
import type { Application } from './application.ts';

export const USUAL_TIMEOUT_SECONDS = 30;

/** What a sync takes from the application. It leaves a calendar unsynced rather than delete most of it. */
export async function sessionOf(app: Application, timeoutSeconds = USUAL_TIMEOUT_SECONDS): Promise<Session> {
  const { runtime } = app.computer;
  const store = await app.setup.store();
  const session: Session = {
    store,
    settings: app.setup.settings,
    network: { userAgent: `caltool/${runtime.version}`, timeoutMs: timeoutSeconds * 1000, now: runtime.now },
    dryRun: app.dryRun,
    password: passwordsOf(store, runtime),
    progress: app.progress,
    judge: async () => null,
    synced: async (account) => (await import('./hosts/refresh.ts')).refreshTeam(session, account),
  };
  return session;
}
