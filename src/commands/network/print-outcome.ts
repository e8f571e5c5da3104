import { printableJson } from '../../format/text/printable.ts';
import type { Context } from '../context.ts';

/** Prints what was done. If a failure is to follow, no notice goes with the JSON: the failure stands alone on stderr. */
export async function printOutcome(
  context: Context,
  isFailing: boolean,
  ...[json, text]: Parameters<Context['print']>
): Promise<void> {
  if (isFailing && context.flags.json) context.host.write(1, `${printableJson(json(), false)}\n`);
  else await context.print(json, text);
}
