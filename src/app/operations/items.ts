import type { ItemInput } from '../../model/item/item-input.ts';
import type { PhraseInput } from '../../model/scheduling/add-phrase.ts';
import type { Clipboard } from '../../model/scheduling/edit/clipboard.ts';
import type { DeleteInput } from '../../model/scheduling/edit/delete-items.ts';
import { changing, DRY_RUN_NOTICE, onHost, planning, preceded, reading } from '../operation.ts';

const clipboard = () => import('../../model/scheduling/edit/clipboard.ts');
const categories = () => import('../../model/scheduling/keep-categories.ts');
const meetings = () => import('../../model/scheduling/schedule-meeting.ts');
const tasks = () => import('../../model/scheduling/edit/complete-task.ts');
const several = () => import('../hosts/change-several.ts');
const rewriting = () => import('../../model/scheduling/edit/rewrite-item.ts');

function pickingUp(mode: Clipboard['mode']) {
  return changing(
    (s) => s.targets,
    async (app, input) => {
      const [{ pickUp, keepClipboard }, workspace] = [await clipboard(), await app.workspace()];
      const picked = await pickUp(workspace, mode, input);
      if (app.dryRun) app.notify(DRY_RUN_NOTICE);
      else await keepClipboard(workspace, picked.clipboard);
      return picked.items;
    },
  );
}

// biome-ignore format: a table
export const ITEMS = {
  schedule: onHost('new-item', (s) => s.detail, planning((s) => s.newItem, async (ws, { kind, ...input }) =>
    (await import('../../model/scheduling/schedule-item.ts')).planSchedule(ws, kind, input))),
  away: changing((s) => s.away, async (app, input) => (await import('./away.ts')).scheduleAway(app, input)),
  add: planning((s) => s.phrase, async (ws, { text, kind, calendar, ...fields }: Omit<PhraseInput, 'fields'> & ItemInput) =>
    (await import('../../model/scheduling/add-phrase.ts')).planAdd(ws, { text, kind, calendar, fields })),
  change: onHost('item', (s) => s.changed, planning((s) => s.change, async (ws, input) =>
    (await import('../../model/scheduling/edit/change-item.ts')).planChange(ws, input))),
  'change-several': changing((s) => s.changes, async (app, { ids, ...change }) =>
    (await several()).changeSeveral(app, ids.map((id) => ({ ...change, id })), 'Change')),
  move: changing((s) => s.move, async (app, input) => {
    const { changesForMove } = await import('../../model/scheduling/edit/move-items.ts');
    const { changeSeveral, freshlyRead } = await several();
    return changeSeveral(app, await freshlyRead(app, (ws) => changesForMove(ws, input)), 'Move');
  }),
  /** The item as iCalendar, and the version that `rewrite` has to be given with the edited text. */
  text: reading((s) => s.target, async (ws, target) => (await rewriting()).itemText(ws, target)),
  rewrite: planning((s) => s.rewrite, async (ws, { text, version, ...target }) =>
    (await rewriting()).planRewrite(ws, target, { text, version })),
  complete: planning((s) => s.completion, async (ws, input) => (await tasks()).planCompletions(ws, input, true)),
  reopen: planning((s) => s.targets, async (ws, input) => (await tasks()).planCompletions(ws, input, false)),
  delete: changing((s) => s.deletion, async (app, input: DeleteInput) => {
    const { deletionQuestion, planDelete } = await import('../../model/scheduling/edit/delete-items.ts');
    const { question, byTitle, settled } = await deletionQuestion(await app.workspace(), input);
    if (question) await app.confirm(question, { yes: input.yes, required: byTitle });
    const deleted = await app.commit((ws) => planDelete(ws, settled));
    await (await import('../hosts/at-once.ts')).passOn(app, deleted);
    return deleted;
  }),
  cut: pickingUp('cut'),
  copy: pickingUp('copy'),
  paste: changing((s) => s.paste, async (app, input) => {
    const { planPaste, keepClipboard } = await clipboard();
    const pasted = await app.commit((ws) => planPaste(ws, input));
    if (pasted.mode === 'cut' && !app.dryRun) await keepClipboard(await app.workspace(), null);
    return pasted;
  }),
};

// biome-ignore format: a table
export const MEETINGS = {
  check: onHost('meeting', (s) => s.nothing, reading((s) => s.meeting, async (ws, input) =>
    (await meetings()).checkMeeting(ws, input))),
  find: onHost('meeting', (s) => s.foundTimes, reading((s) => s.meeting, async (ws, input) =>
    (await import('../../model/scheduling/finder/find-times.ts')).findMeetingTimes(ws, input))),
  schedule: onHost('meeting', (s) => s.detail, planning((s) => s.meeting, async (ws, input) =>
    (await meetings()).planScheduleMeeting(ws, input))),
  answer: onHost('item', (s) => s.changed, preceded(
    async (app, { id }) => (await import('../hosts/at-once.ts')).fetchInvitations(app, id),
    planning((s) => s.answer, async (ws, { answer, ...target }) =>
      (await import('../../model/scheduling/edit/answer-meeting.ts')).planAnswer(ws, target, answer)))),
  'answer-several': changing((s) => s.answers, async (app, { answer, ...targets }) => {
    const { planAnswers } = await import('../../model/scheduling/edit/answer-meeting.ts');
    const answered = await app.commit((ws) => planAnswers(ws, targets, answer));
    await (await import('../hosts/at-once.ts')).passOn(app, answered);
    return answered;
  }),
};

// biome-ignore format: a table
export const CATEGORIES = {
  list: reading((s) => s.nothing, async (ws) => (await import('../../model/calendar/categories.ts')).listCategories(ws)),
  add: planning((s) => s.category, async (ws, input) =>
    (await categories()).planAddCategory(ws, input)),
  change: planning((s) => s.changeOf(s.category), async (ws, { name, fields }) =>
    (await categories()).planChangeCategory(ws, name, fields)),
  delete: planning((s) => s.named, async (ws, { name }) =>
    (await categories()).planDeleteCategory(ws, name)),
};
