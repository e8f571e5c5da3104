import { itemDetail } from '../../agenda/read-occurrence.ts';
import { type Answer, entriesOf, type Item, leadEntry, mapEntries } from '../../item/item.ts';
import { answerable, isInvitedUnnamed } from '../../meetings/mail/received.ts';
import { attendeeFor, isUser, organizerOf } from '../../meetings/people.ts';
import { saveItem } from '../../meetings/save-item.ts';
import { answering, changeFollowing, changeOne, isOn } from '../../meetings/versions.ts';
import { appearanceAt } from '../../recurrence/expand.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { Violations } from '../../violation.ts';
import { asFlag, counted, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { noteOverlaps } from '../clashes.ts';
import type { Changed } from './change-item.ts';
import type { ItemsInput } from './delete-items.ts';
import { partsOf } from './parts.ts';
import { finished } from './save-part.ts';
import { byItem, findTargets, type Target, type TargetInput, together } from './target.ts';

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

function answered({ directory, user }: Workspace, target: Target, reply: Reply): Item {
  const { stored, occurrence, following, others = [] } = target;
  const change = answering((person) => isUser(directory, person, user), reply);
  if (!occurrence) return mapEntries(stored.item, change);
  let item = (following ? changeFollowing : changeOne)(stored.item, occurrence, change);
  for (const { original } of others) {
    const another = original && appearanceAt(item, original);
    if (another) item = changeOne(item, another, change);
  }
  return item;
}

/**
 * Precondition: that of `findTarget`; the user is invited (`not-invited`, `not-allowed`) to something that is not
 * cancelled (`meeting-cancelled`). An invitation from outside need not name them, as it may have gone to a list.
 * Effect: the occurrences in scope have the answer, in the user's copy and in those of the other registered users.
 */
export async function planAnswers(workspace: Workspace, input: ItemsInput, reply: Reply): Promise<Plan<Changed[]>> {
  const action = 'answer the invitation';
  const violations = new Violations();
  const targets = await findTargets(workspace, input.ids, input, violations, 'write', 'invitation');
  for (const target of targets) checkInvited(workspace, partsOf(asInvited(workspace, target)).part, violations);
  violations.check(action);

  const draft = await Draft.begin(workspace);
  const answers: Changed[] = [];
  const titles: string[] = [];
  for (const own of byItem(targets)) {
    const target = together(own);
    const { stored, calendar } = target;
    const { scope, part } = partsOf(target);
    const after = finished(stored.item, answered(workspace, asInvited(workspace, target), reply), workspace);
    const item = (await saveItem(workspace, draft, violations, { calendar, before: stored, after })) ?? after;
    violations.check(action);
    if (isInvitedUnnamed(workspace, stored.item)) {
      const { user } = workspace;
      draft.notice(`The invitation does not name you, so you answer as ${user.email}. ${addressAdvice(user)}`);
    }
    if (reply !== 'declined') await noteOverlaps(workspace, draft, calendar, part);
    titles.push(quoted(leadEntry(part).title));
    for (const { occurrence } of own) {
      const shown = occurrence?.original ? appearanceAt(item, occurrence.original) : null;
      answers.push({ scope, detail: itemDetail(workspace, calendar, item, shown ?? undefined) });
    }
  }
  return draft.plan(`${VERBS[reply]} ${titles.length > 1 ? counted(titles.length, 'invitation') : titles[0]}`, answers);
}

/** Likewise for one invitation. */
export async function planAnswer(
  workspace: Workspace,
  { id, ...scope }: TargetInput,
  reply: Reply,
): Promise<Plan<Changed>> {
  const plan = await planAnswers(workspace, { ...scope, ids: [id] }, reply);
  return { ...plan, result: plan.result[0] as Changed };
}
