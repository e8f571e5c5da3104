import { planOwnRegion } from '../../model/admin/own-region.ts';
import { type OptionsOutcome, planResetOptions, planSetOption } from '../../model/admin/set-options.ts';
import { readHolidays, regionOf } from '../../model/calendar/holidays.ts';
import { type Layers, type OptionState, optionState, readOptionKey } from '../../model/options/read-option.ts';
import {
  keysOf,
  OPTION_KEYS,
  type OptionKey,
  type OptionScope,
  type StoredOptions,
  variableOf,
} from '../../model/options/table.ts';
import { valueIn } from '../../model/options/values.ts';
import type { Planner } from '../../model/storage/draft.ts';
import { addDays } from '../../model/time/plain-date.ts';
import { Violations } from '../../model/violation.ts';
import { readEnvironmentOptions, readUserOptions } from '../../store/config/read-config.ts';
import { writeConfig } from '../../store/config/write-config.ts';
import type { Application } from '../application.ts';
import { currentDirectory } from '../hosts/at-once.ts';
import { changing, type Given, onHost, planning, reading } from '../operation.ts';

const SCOPES = ['user', 'admin'] as const;

/** What is in force for the user. `stored` stands in for what they have set. */
async function ownStates(app: Application, keys: readonly OptionKey[], stored?: StoredOptions): Promise<OptionState[]> {
  const { user, directory, zone, options } = await app.workspace();
  const [{ home, runtime }, { settings, isZoneGiven }] = [app.computer, app.setup];
  const layers: Layers = {
    flag: isZoneGiven ? { 'time-zone': zone.id } : {},
    environment: {
      ...readEnvironmentOptions(runtime.env, app.notify),
      ...(runtime.env.TZ && { 'time-zone': zone.id }),
    },
    user: stored ?? (await readUserOptions(home, user, directory)),
    directory: { 'time-zone': user.zone, holidays: user.holidays },
    // What no layer above gives may come from the user's host.
    admin: { ...directory.options, holidays: stored ? directory.options.holidays : options.holidays },
  };
  const system = { locale: settings.systemLocale ?? null, zone: settings.zone?.(null).id ?? zone.id };
  return keys.map((key) => optionState(key, layers, system));
}

async function statesIn(app: Application, scope: OptionScope, keys: readonly OptionKey[]): Promise<OptionState[]> {
  if (scope === 'user') return ownStates(app, keys);
  const { directory } = await currentDirectory(app);
  return keys.map((key) => optionState(key, { admin: directory.options }, null));
}

/** The searches of others have to know the user's holidays: in a database, and on the user's hosts. */
async function shareRegion(app: Application, stored: StoredOptions): Promise<void> {
  const workspace = await app.workspace();
  const own = valueIn(stored, 'holidays', 'user');
  if (app.computer.database !== undefined || workspace.user.holidays !== undefined)
    await app.commit((held) => planOwnRegion(held, own === null ? null : String(own)));
  if (workspace.hosts && !app.computer.local) await (await import('../hosts/on-host.ts')).tellHosts(app, workspace);
  // The data is loaded now, which spares the first view the wait.
  const { today } = workspace;
  await readHolidays(workspace, own === null ? null : regionOf(workspace), {
    from: addDays(today, -31),
    to: addDays(today, 366),
  });
}

async function commitOwn(app: Application, planner: Planner<OptionsOutcome>): Promise<OptionsOutcome> {
  const outcome = await app.commit(async (workspace) => {
    const plan = await planner(workspace);
    if (!app.dryRun) await writeConfig(app.computer.home, plan.changeSet);
    return plan;
  });
  if (outcome.keys.includes('holidays') && !app.dryRun) await shareRegion(app, outcome.stored);
  return outcome;
}

async function setOwn(app: Application, input: Given<'option'>): Promise<OptionsOutcome> {
  const outcome = await commitOwn(app, (workspace) => planSetOption(workspace, 'user', input.key, input.value));
  for (const { key, source } of await ownStates(app, outcome.keys, outcome.stored)) {
    const variable = key === 'time-zone' && app.computer.runtime.env.TZ ? 'TZ' : variableOf(key);
    if (source === 'environment') app.notify(`${variable} is set in the environment, and beats the option.`);
  }
  return outcome;
}

/** `set` and `reset` are of the admin's options, which a host may hold. The user's own are always on their computer. */
// biome-ignore format: a table
export const OPTIONS = {
  list: reading((s) => s.object({ scope: s.oneOf(SCOPES) }),
    (_, { scope }, app) => statesIn(app, scope, scope === 'user' ? OPTION_KEYS : keysOf(scope))),
  get: reading((s) => s.object({ scope: s.oneOf(SCOPES), key: s.text }), async (_, { scope, key }, app) => {
    const violations = new Violations();
    return statesIn(app, scope, [violations.require(readOptionKey(key, violations.at('key')))]);
  }),
  'set-own': changing((s) => s.option, setOwn),
  'reset-own': changing((s) => s.optionKeys, async (app, input) => {
    const { keys, stored } = await commitOwn(app, (ws) => planResetOptions(ws, 'user', input.keys));
    return ownStates(app, keys, stored);
  }),
  set: onHost('directory', (s) => s.options,
    planning((s) => s.option, (ws, { key, value }) => planSetOption(ws, 'admin', key, value))),
  reset: onHost('directory', (s) => s.options,
    planning((s) => s.optionKeys, (ws, { keys }) => planResetOptions(ws, 'admin', keys))),
};
