import { type AwayInput, type Clash, planAway, type TimeOff } from '../../model/scheduling/schedule-away.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { capitalized, counted, quoted } from '../../model/wording.ts';
import type { Application, Person } from '../application.ts';
import { fetchInvitations, sendToHosts } from '../hosts/at-once.ts';

/** "Skip "Gym" (4 times from 2027-07-12)" */
function offerText({ offer, occurrences: [{ title, when }, ...more] }: Clash): string {
  const day = when.type === 'undated' ? '' : isoDate(when.first);
  const times = more.length > 0 ? `${counted(more.length + 1, 'time')} from ${day}` : day;
  return `${capitalized(offer ?? '')} ${quoted(title ?? '')} (${times})`;
}

async function askWhich(app: Application, person: Person, offers: readonly Clash[]): Promise<readonly Clash[]> {
  for (const offer of offers) app.notify(`While you are away: ${offerText(offer)}?`);
  const answer = await person.choose(offers.length > 1 ? 'Do all of that?' : 'Do that?', [
    { name: 'Yes', value: offers },
    { name: 'No, only enter the time off', value: [] },
    ...(offers.length > 1 ? [{ name: 'Let me choose', value: null }] : []),
  ]);
  const choices = offers.map((offer) => ({ name: offerText(offer), value: offer }));
  return answer ?? person.chooseSeveral('Which?', choices);
}

/**
 * Enters time off. What falls in it is declined or skipped: all with `yes`, the clashes whose keys are in `take`, or
 * without either, as far as the user agrees when asked.
 */
export async function scheduleAway(
  app: Application,
  {
    yes,
    take,
    ...input
  }: AwayInput & { readonly yes?: boolean | undefined; readonly take?: readonly string[] | undefined },
): Promise<TimeOff> {
  await fetchInvitations(app);
  const person = yes || take || app.dryRun ? null : await app.person();
  let chosen = take ?? [];
  if (person) {
    const { clashes } = (await planAway(await app.workspace(), input, () => false)).result;
    const offers = clashes.filter(({ offer }) => offer !== null);
    if (offers.length > 0) chosen = (await askWhich(app, person, offers)).map(({ key }) => key);
  }
  const takes = (key: string): boolean => yes === true || chosen.includes(key);
  const timeOff = await app.commit((workspace) => planAway(workspace, input, takes));
  const { detail, clashes } = timeOff;
  const changed = clashes.filter(({ isTaken }) => isTaken).map(({ occurrences: [occurrence] }) => occurrence);
  await sendToHosts(app, [detail.occurrence, ...changed]);
  return timeOff;
}
