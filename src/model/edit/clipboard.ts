import { itemId } from '../item/item-id.ts';
import { isoPoint } from '../occurrence/occurrence.ts';
import { readMemo } from '../storage/memos.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import type { Changed } from './change-item.ts';
import { describeTarget, type ItemsInput } from './delete-items.ts';
import { partsOf } from './parts.ts';
import { findTargets, type TargetInput } from './target.ts';

const MEMO = 'clipboard';

/** A cut names its items, which move as they are by then. A copy holds their text, so it outlives them. */
export type Clipboard =
  | { readonly mode: 'cut'; readonly targets: readonly TargetInput[] }
  | { readonly mode: 'copy'; readonly copies: readonly { readonly calendar: string; readonly text: string }[] };

export interface PickedUp {
  readonly clipboard: Clipboard;
  readonly items: readonly Changed[];
}

/**
 * Precondition: that of `findTarget`, for every id. What is copied may be in a read-only calendar.
 * Effect: none. `keepClipboard` keeps the result for a later paste.
 */
export async function pickUp(workspace: Workspace, mode: Clipboard['mode'], input: ItemsInput): Promise<PickedUp> {
  const violations = new Violations();
  const targets = await findTargets(workspace, input.ids, input, violations, mode === 'cut' ? 'write' : 'read');
  violations.check(`${mode} that`);
  const items = targets.map((target) => describeTarget(workspace, target));
  if (mode === 'cut') {
    const named = targets.map(({ stored, calendar, occurrence, following }) => ({
      id: itemId(stored.item.uid),
      calendars: [calendar.name],
      ...(occurrence?.original && { occurrence: isoPoint(occurrence.original, workspace.zone), following }),
    }));
    return { items, clipboard: { mode, targets: named } };
  }
  const codec = await workspace.store.codec();
  const copies = targets.map((target) => ({
    calendar: target.calendar.name,
    text: Buffer.from(codec.write(partsOf(target).part)).toString(),
  }));
  return { items, clipboard: { mode, copies } };
}

/** Effect: this is what the user pastes; null empties the clipboard. It is no part of the history. */
export function keepClipboard({ store, user }: Workspace, clipboard: Clipboard | null): Promise<void> {
  return store.setMemo(user.id, MEMO, clipboard && JSON.stringify(clipboard));
}

/** Null if it is empty, or cannot be read. */
export async function readClipboard(workspace: Workspace): Promise<Clipboard | null> {
  const kept = await readMemo<Clipboard>(workspace.store, workspace.user.id, MEMO);
  return kept && Array.isArray(kept.mode === 'cut' ? kept.targets : kept.copies) ? kept : null;
}
