import type { Clash, TimeOff } from '../../model/scheduling/schedule-away.ts';
import type { Zone } from '../../model/time/zone.ts';
import type { Display } from '../display.ts';
import { type ItemJson, itemJson, type OccurrenceJson, occurrenceJson } from '../occurrence/occurrence-json.ts';
import { occurrenceLine } from '../occurrence/occurrence-line.ts';
import { formatItemReport } from './edit-report.ts';

type Outcome = 'declined' | 'skipped' | 'kept';

/** The item, and the occurrences that fall in it, by what became of them. */
export type TimeOffJson = ItemJson & Record<Outcome, OccurrenceJson[]>;

const outcomeOf = ({ isTaken, offer }: Clash): Outcome =>
  !isTaken ? 'kept' : offer === 'decline' ? 'declined' : 'skipped';

export function timeOffJson({ detail, clashes }: TimeOff, zone: Zone): TimeOffJson {
  const listed = (outcome: Outcome): OccurrenceJson[] =>
    clashes
      .filter((clash) => outcomeOf(clash) === outcome)
      .flatMap(({ occurrences }) => occurrences.map((one) => occurrenceJson(one, zone)));
  return { ...itemJson(detail, zone), declined: listed('declined'), skipped: listed('skipped'), kept: listed('kept') };
}

const HEADINGS: Readonly<Record<Outcome, string>> = {
  declined: 'Declined',
  skipped: 'Skipped',
  kept: 'Still on in that time',
};

export async function formatTimeOff({ detail, clashes }: TimeOff, display: Display): Promise<string> {
  const { paint } = display;
  const line = ({ occurrences: [first, ...more] }: Clash): string =>
    `  ${occurrenceLine(first, display)}${more.length > 0 ? paint.dim(`  and ${more.length} more`) : ''}`;
  const sections = Object.entries(HEADINGS).flatMap(([outcome, heading]) => {
    const own = clashes.filter((clash) => outcomeOf(clash) === outcome);
    return own.length > 0 ? [[paint.bold(heading), ...own.map(line)].join('\n')] : [];
  });
  return [await formatItemReport('Scheduled', detail, display), ...sections].join('\n\n');
}
