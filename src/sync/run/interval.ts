import { parseMinutes } from '../../model/input/duration.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';

const LONGEST_INTERVAL = 7 * 24 * 60;

/** The minutes between two syncs: as typed, or else by the option `sync-interval`. Throws `duration-invalid`. */
export function readInterval({ options }: Pick<Workspace, 'options'>, text: string | undefined): number {
  if (text === undefined) return options['sync-interval'];
  const seconds = /^(\d+) ?s(ec(ond)?s?)?$/.exec(text.trim())?.[1];
  const minutes = seconds ? Number(seconds) / 60 : (parseMinutes(text) ?? 0);
  if (minutes > 0 && minutes <= LONGEST_INTERVAL) return minutes;
  const message = `${quoted(text)} is not an interval: write one as 30s, 5m or 1h, up to a week.`;
  throw violation('duration-invalid', 'interval', message);
}
