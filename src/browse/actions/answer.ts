import { titleOf } from '../../format/occurrence/occurrence-line.ts';
import { scopedVerb } from '../../format/reports/edit-report.ts';
import { planAnswer } from '../../model/edit/answer-meeting.ts';
import { quoted } from '../../model/wording.ts';
import { type Entry, Menu } from '../dialogs/menu.ts';
import type { Session } from '../session/session.ts';
import { inScope, ownSelected, report } from './scope.ts';

const ANSWERS = [
  { key: 'a', text: 'Accept', answer: 'accepted', done: 'Accepted' },
  { key: 't', text: 'Accept tentatively', answer: 'tentative', done: 'Tentatively accepted' },
  { key: 'd', text: 'Decline', answer: 'declined', done: 'Declined' },
] as const;

export async function answerInvitation(session: Session): Promise<void> {
  const occurrence = ownSelected(session);
  const title = quoted(titleOf(occurrence));
  // A plan that is thrown away: what cannot be answered is refused before any question.
  await planAnswer(session.snapshot.workspace, session.targetOf(occurrence), 'declined');
  return inScope(session, 'Reply to', async (target) => {
    const entries = ANSWERS.map(
      ({ key, text, answer, done }): Entry => ({
        key,
        text,
        async choose() {
          const { scope, detail } = await session.apply((workspace) => planAnswer(workspace, target, answer));
          report(session, scopedVerb(done, scope), detail.occurrence);
        },
      }),
    );
    session.dialog = new Menu(`Reply to ${title}`, () => entries);
  });
}
