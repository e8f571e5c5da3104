import { itemDetail } from '../../agenda/read-occurrence.ts';
import { type Answer, entriesOf, type Item, leadEntry, mapEntries } from '../../item/item.ts';
import { answerable, isInvitedUnnamed } from '../../meetings/mail/received.ts';
import { attendeeFor, isUser, organizerOf } from '../../meetings/people.ts';
import { saveItem } from '../../meetings/save-item.ts';
import { answering, changeFollowing, changeOne, isOn } from '../../meetings/versions.ts';
import { appearanceAt } from '../../recurrence/expand.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { Violations } from '../../violation.ts';
import { asFlag, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { noteOverlaps } from '../clashes.ts';
import type { Changed } from './change-item.ts';
import { partsOf } from './parts.ts';
import { finished } from './save-part.ts';
import { findTarget, type Target, type TargetInput } from './target.ts';

export type Reply = Exclude<Answer, 'needs-action'>;

const VERBS: Readonly<Record<Reply, string>> = {
  accepted: 'Accept',
  declined: 'Decline',
  tentative: 'Tentatively accept',
};

function addressAdvice({ id, email }: Workspace['user']): string {
  return email === null
    ? `An answer needs an address of yours: "caltool admin user change ${id} ${asFlag('email')} ADDRESS" sets one.`
    : `If it went to another address of yours, list that: "caltool admin user change ${id} ${asFlag('aliases')} ADDRESS".`;
}

/** The target with the user among its attendees, if they were invited through a mailing list. */
function asInvited(workspace: Workspace, target: Target): Target {
  const { stored, occurrence } = target;
  const item = answerable(workspace, stored.item);
  if (item === stored.item) return target;
  const entry = occurrence && entriesOf(item)[entriesOf(stored.item).indexOf(occurrence.entry)];
  return { ...target, stored: { ...stored, item }, occurrence: occurrence && entry ? { ...occurrence, entry } : null };
}

function checkInvited({ directory, user }: Workspace, part: Item, violations: Violations): void {
  const report = violations.at('id');
  const title = quoted(leadEntry(part).title);
  const invited = entriesOf(part).filter((entry) => attendeeFor(directory, entry, user));
  if (invited.some(isOn)) return;
  if (invited.length > 0) report('meeting-cancelled', `${title} was cancelled, so there is nothing to answer.`);
  else if (isUser(directory, organizerOf(part), user))
    report('not-allowed', `You organise ${title}, so it needs no answer.`);
  else if (entriesOf(part).every(({ attendees }) => attendees.length === 0))
    report('not-invited', `${title} is not a meeting.`);
  else report('not-invited', `You are not among the attendees of ${title}. ${addressAdvice(user)}`);
}

function answered({ directory, user }: Workspace, { stored, occurrence, following }: Target, reply: Reply): Item {
  const change = answering((person) => isUser(directory, person, user), reply);
  if (!occurrence) return mapEntries(stored.item, change);
  return (following ? changeFollowing : changeOne)(stored.item, occurrence, change);
}

/**
 * Precondition: that of `findTarget`; the user is invited (`not-invited`, `not-allowed`) to something that is not
 * cancelled (`meeting-cancelled`). An invitation from outside need not name them, as it may have gone to a list.
 * Effect: the occurrences in scope have the answer, in the user's copy and in those of the other registered users.
 */
export async function planAnswer(workspace: Workspace, input: TargetInput, reply: Reply): Promise<Plan<Changed>> {
  const violations = new Violations();
  const found = await findTarget(workspace, input, violations);
  if (found) checkInvited(workspace, partsOf(asInvited(workspace, found)).part, violations);
  const target = violations.require(found, 'answer the invitation');
  const { stored, calendar, occurrence } = target;
  const { scope, part } = partsOf(target);

  const draft = await Draft.begin(workspace);
  const after = finished(stored.item, answered(workspace, asInvited(workspace, target), reply), workspace);
  const item = (await saveItem(workspace, draft, violations, { calendar, before: stored, after })) ?? after;
  violations.check('answer the invitation');
  if (isInvitedUnnamed(workspace, stored.item)) {
    const { user } = workspace;
    draft.notice(`The invitation does not name you, so you answer as ${user.email}. ${addressAdvice(user)}`);
  }
  if (reply !== 'declined') await noteOverlaps(workspace, draft, calendar, part);
  const shown = occurrence?.original ? appearanceAt(item, occurrence.original) : null;
  const detail = itemDetail(workspace, calendar, item, shown ?? undefined);
  return draft.plan(`${VERBS[reply]} ${quoted(leadEntry(part).title)}`, { scope, detail });
}
