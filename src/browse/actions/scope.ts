import { titleOf } from '../../format/occurrence/occurrence-line.ts';
import { formatWhen } from '../../format/words/time-words.ts';
import { rightsOn } from '../../model/access/rights.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { TargetInput } from '../../model/scheduling/edit/target.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import { Menu } from '../dialogs/dialog.ts';
import type { Session } from '../session/session.ts';

/** Precondition: an item is selected (`item-unknown`), and the user may change it (`not-allowed`). */
export function ownSelected({ list, snapshot }: Session): Occurrence {
  const occurrence = list.selected?.occurrence;
  if (!occurrence) throw violation('item-unknown', null, 'No item is selected.');
  if (rightsOn(snapshot.workspace.actor, occurrence).write) return occurrence;
  throw violation('not-allowed', null, `That is in the calendar of ${occurrence.owner}, which you can only look at.`);
}

/** Acts on the selected item. Of a series, it asks first which occurrences are meant. */
export async function inScope(
  session: Session,
  verb: string,
  act: (target: TargetInput) => Promise<void>,
): Promise<void> {
  const occurrence = ownSelected(session);
  const target = session.targetOf(occurrence);
  if (target.occurrence === undefined) return act(target);
  session.dialog = new Menu(`${verb} ${quoted(titleOf(occurrence))}`, () => [
    { key: 't', text: 'This occurrence', choose: () => act(target) },
    { key: 'f', text: 'This and the following', choose: () => act({ ...target, following: true }) },
    { key: 'a', text: 'All of the series', choose: () => act({ ...target, occurrence: undefined }) },
  ]);
}

/** Says what was done, to which item, and when that is. */
export function report(session: Session, verb: string, occurrence: Occurrence, more = ''): void {
  const { when } = occurrence;
  const time = when.type === 'undated' ? '' : `, ${formatWhen(when, session.display)}`;
  session.say('done', `${verb} ${quoted(titleOf(occurrence))}${time}.${more}`);
}
