import { onTestFinished } from 'vitest';
import { applyPlan, openWorkspace } from '../../src/model/access/open-workspace.ts';
import { plainDate } from '../../src/model/time/plain-date.ts';
import { ianaZone } from '../../src/model/time/zone.ts';
import { asFlag, worded } from '../../src/model/wording.ts';
import { openFileStore } from '../../src/store/files/file-store.ts';
import { scratchDir } from './scratch.ts';

/** "2027-03-04" as a PlainDate. */
export const date = (iso: string) => plainDate(...iso.split('-').map(Number));
/** "2027-03-04T09:30:00Z" as an Instant. */
export const instant = (iso: string) => Date.parse(iso) / 1000;

/** The model on a real file store in this process, by default as ann, in Berlin on Monday 1 March 2027 at 08:00. */
export async function model({ home = scratchDir(), zone = 'Europe/Berlin', now = '2027-03-01T07:00:00Z' } = {}) {
  const notices: string[] = [];
  const notify = (notice: string) => notices.push(worded(notice, asFlag));
  const store = await openFileStore(home, { notify });
  onTestFinished(() => store.close());
  const settings = { login: 'ann', clock: () => instant(now), zone: () => ianaZone(zone), notify };
  const workspace = (more = {}) => openWorkspace(store, { ...settings, ...more });
  const apply = async (planner, more = {}) => {
    const plan = await applyPlan(store, { ...settings, ...more }, planner);
    for (const notice of plan.notices) notify(notice);
    return plan.result;
  };
  await workspace();
  return { home, store, settings, notices, workspace, apply };
}
