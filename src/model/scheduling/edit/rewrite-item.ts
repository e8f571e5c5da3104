import { type Entry, entriesOf, type Item, kindOf, leadEntry } from '../../item/item.ts';
import { ruleText } from '../../item/rule.ts';
import { ruleTimes } from '../../recurrence/rule-times.ts';
import { anchorOf, sameMoment } from '../../recurrence/timing.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { UnreadableItem } from '../../storage/store.ts';
import { instantFor, pointOf } from '../../time/moment.ts';
import { Violations } from '../../violation.ts';
import { quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { readSecurity, readTitle } from '../fields/read-choices.ts';
import type { Changed } from './change-item.ts';
import { partsOf } from './parts.ts';
import { spelledOut } from './roll-task.ts';
import { changesNothing, savePart } from './save-part.ts';
import { findTarget, type TargetInput } from './target.ts';

const ACTION = 'change the item';

/** The occurrences in scope as iCalendar, and the version of the item that this was made from. */
export interface ItemText {
  readonly text: string;
  readonly version: string;
}

/** Precondition: that of `findTarget`. The text has one property a line, however long. */
export async function itemText(workspace: Workspace, input: TargetInput): Promise<ItemText> {
  const violations = new Violations();
  const target = violations.require(await findTarget(workspace, input, violations), ACTION);
  const written = Buffer.from((await workspace.store.codec()).write(partsOf(target).part)).toString();
  return { text: written.replace(/\r?\n[ \t]/g, '').replaceAll('\r\n', '\n'), version: target.stored.version };
}

function checkEntry({ zone }: Workspace, item: Item, entry: Entry, before: Entry, violations: Violations): void {
  const { title, security, start, end, rules } = entry;
  if (title !== before.title) readTitle(title, violations.at('title'));
  if (security !== before.security) readSecurity(security, kindOf(item, entry), violations.at('security'));
  const isRetimed = !sameMoment(start, before.start) || !sameMoment(end, before.end);
  if (isRetimed && start && end && instantFor(pointOf(end), zone) < instantFor(pointOf(start), zone)) {
    violations.at('end-date')('end-before-start', `${item.isTask ? 'DUE' : 'DTEND'} is before DTSTART.`);
  }
  const anchor = anchorOf(entry);
  for (const rule of rules.filter((one) => !before.rules.map(ruleText).includes(ruleText(one)))) {
    const invalid = (why: string): null =>
      violations.at('rrule')('recurrence-invalid', `${quoted(ruleText(rule))} ${why}.`);
    if (rule.count !== null && rule.until !== null) invalid('has both UNTIL and COUNT');
    else if (!anchor || ruleTimes(rule, anchor).next().done) invalid('matches no date');
  }
}

/** Reading forgives a line that is no property, as other programs write such lines. One that was typed is a slip. */
function checkLines(text: string, original: string, violations: Violations): void {
  const known = new Set(original.split('\n'));
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (known.has(line) || /^(\ufeff?[\w.-]+(;.*)?:|\s|$)/.test(line)) continue;
    violations.at('editor')('item-invalid', `Line ${index + 1}, ${quoted(line)}, is not of the form NAME:value.`);
  }
}

function readText(draft: Draft, text: string, part: Item, violations: Violations): Item | null {
  const invalid = (why: string): null => violations.at('editor')('item-invalid', `The text cannot be saved: ${why}.`);
  try {
    const item = spelledOut(draft.codec.read(Buffer.from(text), { strict: true }));
    if (item.uid !== part.uid) return invalid('its UID must stay as it was');
    if (item.isTask !== part.isTask) return invalid('a task stays a VTODO, and anything else a VEVENT');
    const ids = (of: Item): string => of.overrides.map(({ recurrenceId: id }) => id && pointOf(id).seconds).join();
    return !part.main && (item.main || ids(item) !== ids(part))
      ? invalid('its RECURRENCE-ID must stay as it was')
      : item;
  } catch (error) {
    if (error instanceof UnreadableItem) return invalid(error.message);
    throw error;
  }
}

/**
 * Precondition: the item is still as `itemText` gave it (`changed-meanwhile`); the text is that one item
 * (`item-invalid`); and what it changes meets the clauses of scheduling.
 * Effect: the occurrences in scope are as the text has them.
 */
export async function planRewrite(
  workspace: Workspace,
  input: TargetInput,
  { text, version }: ItemText,
): Promise<Plan<Changed>> {
  const violations = new Violations();
  const target = violations.require(await findTarget(workspace, input, violations), ACTION);
  const title = quoted(leadEntry(target.stored.item).title);
  if (target.stored.version !== version)
    violations.at(null)('changed-meanwhile', `${title} was changed while you edited it.`);
  const draft = await Draft.begin(workspace);
  const given = partsOf(target);
  const changed = violations.require(readText(draft, text, given.part, violations), ACTION);
  for (const notice of changed.notices ?? []) draft.notice(notice);
  const original = (await itemText(workspace, input)).text;
  checkLines(text, original, violations);
  // Read in the same way, the two differ only where the user changed something.
  const part = readText(draft, original, given.part, violations) ?? given.part;
  for (const entry of entriesOf(changed)) {
    const before = entriesOf(part).find(({ recurrenceId }) => sameMoment(recurrenceId, entry.recurrenceId));
    checkEntry(workspace, changed, entry, before ?? leadEntry(part), violations);
  }
  const change = { target, parts: { ...given, part }, changed, destination: target.calendar };
  const detail = await savePart(workspace, draft, change, violations);
  violations.check(ACTION);
  return draft.plan(`Change ${title}`, { scope: given.scope, detail, isSame: changesNothing(change) });
}
