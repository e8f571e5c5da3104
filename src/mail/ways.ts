import { join } from 'node:path';
import type { Workspace } from '../model/workspace.ts';

export const SET_UP_MAIL = 'To send mail, set the option smtp-url or sendmail-path.';

export function canSendMail({ options }: Pick<Workspace, 'options'>): boolean {
  return (options['smtp-url'] ?? options['sendmail-path']) !== null;
}

/** Where mail waits that could not be sent. */
export function outboxFolder(home: string): string {
  return join(home, 'outbox');
}
