import { applyPlan } from '../../model/access/open-workspace.ts';
import { type Label, labelOf, linkRecord, readLink } from '../../model/calendar/link.ts';
import { sameCalendar } from '../../model/storage/calendar.ts';
import { Draft } from '../../model/storage/draft.ts';
import { listed, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Remote } from '../remote.ts';
import type { Session } from '../session.ts';
import { BOOKKEEPING } from '../state/links.ts';
import type { Job } from './job.ts';

const WORDS: Readonly<Record<keyof Label, string>> = { displayName: 'name', color: 'colour' };
const FIELDS = Object.keys(WORDS) as (keyof Label)[];

const inWords = (fields: readonly (keyof Label)[]): string => listed(fields.map((field) => WORDS[field]));
const some = (label: Label, fields: readonly (keyof Label)[]): Partial<Label> =>
  Object.fromEntries(fields.map((field) => [field, label[field]]));

/**
 * Sends a name or a colour that the user has changed since the last sync, once: what the server refuses stays as it is
 * here. What the server changed has been taken over by now, and so wins.
 */
export async function sendLabel(session: Session, { notify }: Workspace, remote: Remote, job: Job): Promise<void> {
  const { store, settings, dryRun } = session;
  const link = await readLink(store, job.calendar);
  const calendar = (await store.calendars(job.calendar.owner)).find((one) => sameCalendar(one, job.calendar));
  if (!link || !calendar) return;
  const label = labelOf(calendar.settings);
  const changed = FIELDS.filter((field) => label[field] !== link.label?.[field]);
  if (changed.length === 0) return;

  const maySend = link.label !== undefined && !link.remote.readOnly;
  const due = changed.filter((field) => maySend && label[field] !== null && label[field] !== link.remote[field]);
  const name = quoted(calendar.name);
  if (dryRun) {
    if (due.length > 0) notify(`Would send the new ${inWords(due)} of ${name}.`);
    return;
  }
  const after = (due.length > 0 && (await remote.relabel(link.remote.url, some(label, due)))) || link.remote;
  const taken = due.filter((field) => after[field] === label[field]);
  const refused = due.filter((field) => !taken.includes(field));
  if (taken.length > 0) notify(`Sent the new ${inWords(taken)} of ${name}.`);
  if (refused.length > 0)
    notify(`The server did not take the new ${inWords(refused)} of ${name}. That change stays here.`);

  await applyPlan(store, settings, async (workspace) => {
    const draft = await Draft.begin(workspace);
    const held = await readLink(workspace.store, calendar);
    if (held) {
      const next = { ...held, label, remote: { ...held.remote, ...some(after, due) }, revision: held.revision + 1 };
      await draft.setRecord(linkRecord(calendar), next, BOOKKEEPING);
    }
    return draft.plan('Sync', null, 'unlisted');
  });
}
