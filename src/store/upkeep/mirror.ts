import { type Calendar, type CalendarRef, sameCalendar } from '../../model/calendar/calendar.ts';
import { allFiles } from '../../model/calendar/calendar-changes.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { type Change, sameBytes } from '../../model/storage/change-set.ts';
import type { Store } from '../../model/storage/store.ts';

export interface MirrorOptions {
  /** Copy the items of a folder that is used in place into a calendar of the target's own, not just its path. */
  readonly takeFolders?: boolean;
  /** Records that each side keeps for itself. */
  readonly exceptRecords?: readonly string[];
}

async function contents(store: Store, calendar: CalendarRef | undefined): Promise<Map<string, Uint8Array>> {
  return new Map((calendar ? await allFiles(store, calendar) : []).map(({ file, content }) => [file, content]));
}

function differences(
  before: Map<string, Uint8Array>,
  after: Map<string, Uint8Array>,
): { key: string; before: Uint8Array | null; after: Uint8Array | null }[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((key) => ({ key, before: before.get(key) ?? null, after: after.get(key) ?? null }))
    .filter((step) => !sameBytes(step.before, step.after));
}

async function records(store: Store, except: readonly string[]): Promise<Map<string, Uint8Array>> {
  const found = new Map<string, Uint8Array>();
  for (const key of await store.recordKeys('')) {
    const content = except.includes(key) ? null : await store.record(key);
    if (content) found.set(key, content);
  }
  return found;
}

const isOwn = (calendar: Calendar | undefined): Calendar | undefined =>
  calendar?.settings.folder === null ? calendar : undefined;

/**
 * The changes after which `target` holds the calendars and records of `source`, byte for byte, and no others. The
 * items in a folder that the target uses in place are left alone.
 */
export async function mirrorChanges(
  source: Store,
  target: Store,
  { takeFolders = false, exceptRecords = [] }: MirrorOptions = {},
): Promise<Change[]> {
  const had = await target.calendars();
  const wanted = (await source.calendars()).map((one) =>
    takeFolders ? { ...one, settings: { ...one.settings, folder: null } } : one,
  );
  const changes: Change[] = [];
  for (const { owner, name } of [
    ...wanted,
    ...had.filter((one) => !wanted.some((other) => sameCalendar(one, other))),
  ]) {
    const calendar = { owner, name };
    const [old, fresh] = [had, wanted].map((list) => list.find((one) => sameCalendar(one, calendar)));
    const [before, after] = [old?.settings ?? null, fresh?.settings ?? null];
    if (!sameValue(before, after)) changes.push({ type: 'calendar', calendar, before, after });
    for (const { key, ...step } of differences(
      await contents(target, isOwn(old)),
      await contents(source, isOwn(fresh)),
    )) {
      changes.push({ type: 'item', calendar, file: key, ...step });
    }
  }
  for (const step of differences(await records(target, exceptRecords), await records(source, exceptRecords))) {
    changes.push({ type: 'record', ...step });
  }
  return changes;
}
