import { requireZone } from '../input/zone.ts';
import type { OptionKey, OptionValue, StoredOptions } from '../options/table.ts';
import { valueIn } from '../options/values.ts';
import type { Conventions } from '../time/conventions.ts';
import { dateAt } from '../time/zone.ts';
import type { Workspace } from '../workspace.ts';

/** How the caller of a host reads and writes times, and the options that they have set for themselves. */
export interface Viewer {
  readonly zone?: string | undefined;
  readonly conventions?: Partial<Conventions> | undefined;
  readonly options?: Partial<Record<OptionKey, OptionValue>> | undefined;
}

/** The options that shape what a user enters. No other is sent, and a host takes no other: some name programs to run. */
const TRAVELLING: readonly OptionKey[] = [
  'default-duration',
  'default-reminder',
  'default-security',
  'reminder-kind',
  'meeting-step',
  'meeting-limit',
  'meeting-gap',
  'holidays',
];

function travelling(own: StoredOptions): Partial<Record<OptionKey, OptionValue>> {
  const values = TRAVELLING.map((key) => [key, valueIn(own, key, 'user')] as const);
  return Object.fromEntries(values.filter(([, value]) => value !== null));
}

/** What a host needs in order to read and word things as this workspace would. `own` are the options that the user set. */
export function viewerOf({ zone, conventions }: Workspace, own: StoredOptions): Viewer {
  return { zone: zone.iana ?? zone.id, conventions: { ...conventions }, options: travelling(own) };
}

/** The host's workspace as the viewer would have it. The clock stays the host's. Throws `zone-unknown`. */
export function seenBy(workspace: Workspace, viewer: Viewer): Workspace {
  const zone = viewer.zone === undefined ? workspace.zone : requireZone(viewer.zone, 'tz');
  return {
    ...workspace,
    zone,
    today: dateAt(workspace.now, zone),
    conventions: { ...workspace.conventions, ...viewer.conventions },
    options: { ...workspace.options, ...travelling(viewer.options ?? {}) } as Workspace['options'],
  };
}
