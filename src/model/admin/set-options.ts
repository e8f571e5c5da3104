import { configRecord, optionsIn, withOptions } from '../directory/config.ts';
import { directoryRecord } from '../directory/directory.ts';
import { readCheckedValue, readKeyIn } from '../options/read-option.ts';
import { definitionOf, isOptionKey, type OptionKey, type OptionScope, type StoredOptions } from '../options/table.ts';
import { valueText } from '../options/values.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { Violations } from '../violation.ts';
import { listed, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

export interface OptionsOutcome {
  readonly keys: readonly OptionKey[];
  /** All that is set in the scope afterwards. */
  readonly stored: StoredOptions;
}

async function storedIn({ directory, user }: Workspace, draft: Draft, scope: OptionScope): Promise<StoredOptions> {
  if (scope === 'admin') return directory.options;
  return optionsIn((await draft.record(configRecord())) ?? {}, user.id, directory);
}

async function store(workspace: Workspace, draft: Draft, scope: OptionScope, options: StoredOptions): Promise<void> {
  const { directory, user } = workspace;
  if (JSON.stringify(options) === JSON.stringify(await storedIn(workspace, draft, scope))) return;
  if (scope === 'admin') return draft.setRecord(directoryRecord(), { ...directory, options });
  const config = (await draft.record(configRecord())) ?? {};
  await draft.setRecord(configRecord(), withOptions(config, user.id, directory, options));
}

function begin({ user }: Workspace, scope: OptionScope): Violations {
  const violations = new Violations();
  if (scope === 'admin' && !user.admin) {
    violations.at('user')('not-allowed', `Only an administrator sets the admin options, and ${user.id} is not one.`);
  }
  return violations;
}

/** A country's code gives only the holidays that all of it shares. */
async function noteRegionsWithin(draft: Draft, code: string): Promise<void> {
  const [one] = code.includes('-') ? [] : (await import('../options/holiday-data.ts')).regionsWithin(code);
  if (one) draft.notice(`These are the holidays of all of ${code}. A region, such as ${one}, may have more.`);
}

const optionWord = (scope: OptionScope): string => (scope === 'admin' ? 'admin option' : 'option');

/**
 * Precondition: the option exists (`option-unknown`) and takes the value (`option-invalid`). It can be set in the
 * scope, and in the admin's only by an administrator (`not-allowed`).
 * Effect: it is set there. Whatever else the file holds is kept.
 */
export async function planSetOption(
  workspace: Workspace,
  scope: OptionScope,
  name: string,
  text: string,
): Promise<Plan<OptionsOutcome>> {
  const violations = begin(workspace, scope);
  const known = readKeyIn(scope, name, violations.at('key'));
  const value = violations.require(
    known && (await readCheckedValue(known, text, violations.at('value'))),
    'set the option',
  );
  const key = violations.require(known);
  const draft = await Draft.begin(workspace);
  const stored = { ...(await storedIn(workspace, draft, scope)), [key]: value };
  await store(workspace, draft, scope, stored);
  if (key === 'holidays') await noteRegionsWithin(draft, String(value));
  const label = `Set the ${optionWord(scope)} ${key} to ${quoted(valueText(definitionOf(key).type, value))}`;
  return draft.plan(label, { keys: [key], stored });
}

/**
 * Precondition: as for `planSetOption`, except that any key that is stored can be named, a mistyped one too.
 * Effect: the named options, or all, are no longer set in the scope.
 */
export async function planResetOptions(
  workspace: Workspace,
  scope: OptionScope,
  names: readonly string[] | 'all',
): Promise<Plan<OptionsOutcome>> {
  const violations = begin(workspace, scope);
  const draft = await Draft.begin(workspace);
  const before = await storedIn(workspace, draft, scope);
  const keys =
    names === 'all'
      ? Object.keys(before)
      : names.flatMap((name) =>
          Object.hasOwn(before, name) ? name : (readKeyIn(scope, name, violations.at('key')) ?? []),
        );
  violations.check('reset the option');
  const stored = Object.fromEntries(Object.entries(before).filter(([key]) => !keys.includes(key)));
  await store(workspace, draft, scope, stored);
  for (const key of keys) if (!isOptionKey(key)) draft.notice(`Removed ${quoted(key)}, which is no option.`);
  const label = names === 'all' ? `every ${optionWord(scope)}` : `the ${optionWord(scope)} ${listed(keys)}`;
  return draft.plan(`Reset ${label}`, { keys: keys.filter(isOptionKey), stored });
}
