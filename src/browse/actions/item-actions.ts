import { shortId, titleOf } from '../../format/occurrence/occurrence-line.ts';
import { scopedVerb } from '../../format/reports/edit-report.ts';
import { formatWhen } from '../../format/words/time-words.ts';
import { rightsOn } from '../../model/access/rights.ts';
import { joining } from '../../model/agenda/join.ts';
import type { Direction } from '../../model/history/steps.ts';
import type { Clipboard } from '../../model/scheduling/edit/clipboard.ts';
import type { TargetInput } from '../../model/scheduling/edit/target.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { counted, quoted } from '../../model/wording.ts';
import { type Entry, Menu, page } from '../dialogs/dialog.ts';
import { askLine } from '../dialogs/form.ts';
import { detailLines } from '../panes/side.ts';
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
  // What cannot be answered is refused before any question.
  const trial = { ...session.targetOf(occurrence), answer: 'declined' } as const;
  await session.context.app.call('meetings/answer', trial, { rehearsal: true });
  return inScope(session, 'Reply to', async (target) => {
    const entries = ANSWERS.map(
      ({ key, text, answer, done }): Entry => ({
        key,
        text,
        async choose() {
          const { scope, detail } = await session.change('meetings/answer', { ...target, answer });
          report(session, scopedVerb(done, scope), detail.occurrence);
        },
      }),
    );
    session.dialog = new Menu(`Reply to ${title}`, () => entries);
  });
}

const MOST_DETAIL_LINES = 2000;

export async function showInFull(session: Session): Promise<void> {
  await session.settle();
  const { detail, snapshot, display } = session;
  if (!detail) return;
  const { id, kind } = detail.occurrence;
  const relations = rightsOn(snapshot.workspace.actor, detail.occurrence).read
    ? await session.context.app.call('views/item', session.targetOf(detail.occurrence))
    : {};
  session.dialog = page(`${kind} ${shortId(id, display)}`.trim(), 72, (cells) =>
    detailLines(detail, cells, MOST_DETAIL_LINES, display, relations),
  );
}

/** Opens the link of the selected item, or with none selected that of the meeting that is on or next. */
export async function joinMeeting(session: Session): Promise<void> {
  const { app, flags } = session.context;
  const selected = session.list.selected?.occurrence;
  const { occurrence, link } = selected
    ? joining(session.snapshot.workspace, selected)
    : await app.call('views/join', { calendars: flags.calendar });
  if (await app.call('views/open', { link })) report(session, 'Joining', occurrence);
}

/** Always after a question, so that the "dd" of a vi hand deletes one item and not two. */
export async function deleteItem(session: Session): Promise<void> {
  const remove = async ({ id, ...scope }: TargetInput): Promise<void> => {
    for (const deleted of await session.change('items/delete', { ...scope, ids: [id], yes: true })) {
      const count = deleted.occurrences ? ` That was ${counted(deleted.occurrences, 'occurrence')}.` : '';
      report(session, scopedVerb('Deleted', deleted.scope), deleted.detail.occurrence, `${count} u undoes it.`);
    }
  };
  const occurrence = ownSelected(session);
  const target = session.targetOf(occurrence);
  if (target.occurrence !== undefined || session.context.flags.yes) return inScope(session, 'Delete', remove);
  session.dialog = new Menu(`Delete ${quoted(titleOf(occurrence))}`, () => [
    { key: 'd', text: 'Delete it', choose: () => remove(target) },
    { key: 'n', text: 'Keep it', choose: async () => {} },
  ]);
}

export function moveInWords(session: Session): Promise<void> {
  const occurrence = ownSelected(session);
  const field = { field: 'when', label: 'To (+30m, -1d, +1w, fri, 3pm, fri 3pm)' };
  return inScope(session, 'Move', async ({ id, ...scope }) => {
    // A whole series goes as far as the selected occurrence does.
    const input = { ...session.targetOf(occurrence), following: scope.following, all: scope.occurrence === undefined };
    session.dialog = askLine(`Move ${quoted(titleOf(occurrence))}`, field, 'move', async (when) => {
      for (const moved of await session.change('items/move', { ...input, ids: [id], when })) {
        report(session, scopedVerb('Moved', moved.scope), moved.detail.occurrence);
        if (moved.scope !== 'series') await session.reveal(moved.detail.occurrence);
      }
    });
  });
}

export async function toggleCompleted(session: Session): Promise<void> {
  const occurrence = ownSelected(session);
  const { completed } = occurrence;
  const { id, ...scope } = session.targetOf(occurrence);
  const done = await session.change(completed ? 'items/reopen' : 'items/complete', { ...scope, ids: [id] });
  for (const { detail, next } of done) {
    const more = next && !completed ? ` Next due ${formatWhen(next.when, session.display)}.` : '';
    report(session, completed ? 'Reopened' : 'Completed', detail.occurrence, more);
  }
}

export function pickUpItem(session: Session, mode: Clipboard['mode']): Promise<void> {
  return inScope(session, mode === 'cut' ? 'Cut' : 'Copy', async ({ id, ...scope }) => {
    const items = await session.context.app.call(`items/${mode}`, { ...scope, ids: [id] });
    const [verb, more] = mode === 'cut' ? ['Cut', ' p moves it to the selected day.'] : ['Copied', ' p pastes it.'];
    for (const item of items) report(session, scopedVerb(verb, item.scope), item.detail.occurrence, more);
  });
}

export async function pasteItems(session: Session): Promise<void> {
  const { mode, items } = await session.change('items/paste', { date: isoDate(session.date) });
  for (const { detail } of items) report(session, mode === 'cut' ? 'Moved' : 'Pasted', detail.occurrence);
  if (items[0]) await session.reveal(items[0].detail.occurrence);
}

export async function takeStep(session: Session, direction: Direction): Promise<void> {
  for (const { step } of await session.change(`history/${direction}`, {}))
    session.say('done', `${direction === 'undo' ? 'Undone' : 'Redone'}: ${step.label}.`);
}
