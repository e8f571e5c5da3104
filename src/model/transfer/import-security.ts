import { calendarsOf } from '../access/rights.ts';
import { itemsByUid } from '../calendar/find-item.ts';
import { entriesOf, type Item, stricter } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { type IsChosen, withDefaultSecurity } from '../meetings/default-security.ts';
import type { Codec } from '../storage/store.ts';
import type { Workspace } from '../workspace.ts';
import type { FoundItem } from './reading.ts';

/** Outlook marks every invitation as public. Its sender may hide it further, but may not show what the user hides. */
const hidesMore: IsChosen = ({ security }, otherwise) => stricter(security, otherwise) === security;

/** What a file brings, with the security level that it is to be imported at. `old` is what its calendar has. */
export async function withImportedSecurity(
  { store, user, options }: Workspace,
  codec: Codec,
  found: FoundItem,
  old: Item | undefined,
): Promise<FoundItem> {
  const usual = options['default-security'];
  const isMessage = (found.method ?? 'PUBLISH') !== 'PUBLISH' || found.sender !== undefined;
  // A message reaches its meeting in whichever calendar that is.
  const [copy] = isMessage && !old ? await itemsByUid(store, await calendarsOf(store, user.id), found.item.uid) : [];
  const stored = old ?? copy?.item ?? null;
  const isChosen = isMessage ? hidesMore : codec.statesSecurity;
  const item = withDefaultSecurity(found.item, stored, usual, isChosen);
  const choosesPublic = entriesOf(item).some(({ isPublicByChoice }) => isPublicByChoice);
  const { revise } = found;
  if (!revise) {
    // It is compared with the stored item by its text, which must therefore have the level too.
    return { ...found, item: stored && (item !== found.item || choosesPublic) ? codec.read(codec.write(item)) : item };
  }
  const revised = (before: Item): Item => {
    const after = withDefaultSecurity(
      revise(before),
      before,
      usual,
      (one) => choosesPublic || one.security !== 'public',
    );
    return sameValue(entriesOf(after), entriesOf(before)) ? before : after;
  };
  return { ...found, item, revise: revised };
}
