import { readMemo } from '../storage/memos.ts';
import { FIRST_DATE, LAST_DATE, type PlainDate } from '../time/plain-date.ts';
import type { Workspace } from '../workspace.ts';
import type { ViewInput } from './filtered-source.ts';
import { PERIODS, type Period, usualPeriod } from './period.ts';

/** The day, week, month or year that the user looked at last, and how. */
export interface LastView {
  readonly period: Period;
  readonly date: PlainDate;
  readonly input: ViewInput & { readonly layout?: string | undefined };
}

const MEMO = 'last-view';

/** Where none is remembered: the usual period, at today. */
export async function readLastView(workspace: Workspace): Promise<LastView> {
  const { period, date, input } = (await readMemo<Partial<LastView>>(workspace.store, workspace.user.id, MEMO)) ?? {};
  const isSound = typeof date === 'number' && date >= FIRST_DATE && date <= LAST_DATE;
  if (period && PERIODS.includes(period) && isSound && input) return { period, date, input };
  return { period: usualPeriod(workspace.options), date: workspace.today, input: {} };
}

/** Effect: `readLastView` gives this view. It is a memo, so no history lists it. */
export async function rememberView({ store, user }: Workspace, view: LastView): Promise<void> {
  const text = JSON.stringify(view);
  if ((await store.memo(user.id, MEMO)) !== text) await store.setMemo(user.id, MEMO, text);
}
