import { OPENED_LINKS, openableLink, typedLink } from '../item/links.ts';
import { MINUTE } from '../time/wall-time.ts';
import { Violations, violation } from '../violation.ts';
import { listedFew, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { bookingsOf } from './busy.ts';
import { openFilteredSource } from './filtered-source.ts';
import { isOff, type Occurrence } from './occurrence.ts';
import { daysFrom } from './period.ts';
import { readItem } from './read-item.ts';
import type { SourceInput } from './source.ts';

export interface JoinInput extends Pick<SourceInput, 'calendars'> {
  /** By default, the meeting that is on or next. */
  readonly id?: string | undefined;
  readonly occurrence?: string | undefined;
}

export interface Joining {
  readonly occurrence: Occurrence;
  readonly link: string;
}

const ACTION = 'join';
/** How many days to look ahead, at each try. */
const REACHES = [2, 14, 366];
/** A meeting counts as on from this long before its start. */
const EARLY = 5 * MINUTE;
const MOST_NAMED = 3;

const linkOf = ({ conference, url }: Occurrence): string | null => openableLink(conference ?? (url && typedLink(url)));
const nameOf = ({ title }: Occurrence): string => quoted(title ?? 'Busy');

/** Its conference link, or else its URL. Precondition: it has one (`link-missing`) that may be opened (`link-unsafe`). */
export function joining({ notify }: Pick<Workspace, 'notify'>, occurrence: Occurrence): Joining {
  const { conference, url, status } = occurrence;
  const [link, name] = [linkOf(occurrence), nameOf(occurrence)];
  if (link === null) {
    const stated = conference ?? url;
    if (stated === null) throw violation('link-missing', 'id', `${name} has no link.`);
    throw violation(
      'link-unsafe',
      'id',
      `The link of ${name} is ${quoted(stated)}. caltool opens only ${OPENED_LINKS}.`,
    );
  }
  if (conference === null) notify(`${name} has no meeting link, so its URL is taken.`);
  if (isOff(occurrence)) notify(status === 'cancelled' ? `${name} is cancelled.` : `You have declined ${name}.`);
  return { occurrence, link };
}

/**
 * Of those that are on, the one with a meeting link that began last. Otherwise the next to begin, where one that lasts
 * all day comes after the others of its day.
 */
function nearest({ now, today, notify }: Workspace, linked: readonly Occurrence[]): Occurrence | undefined {
  const ranked = linked
    .flatMap((occurrence) => {
      const { when, conference } = occurrence;
      if (when.type === 'undated' || (when.end <= now && when.start < now)) return [];
      const isTimed = when.type === 'timed';
      const isOn = isTimed && when.start - EARLY <= now;
      const isPlain = Number(conference === null);
      const rank = isOn
        ? [0, isPlain, 0, -when.start]
        : [Math.max(when.first, today), Number(!isTimed), when.start, isPlain];
      return { occurrence, isOn, rank };
    })
    .sort(
      (a, b) =>
        Number(b.isOn) - Number(a.isOn) || (a.rank.map((part, at) => part - (b.rank[at] ?? 0)).find(Boolean) ?? 0),
    );
  const [first, ...rest] = ranked;
  const others = rest.filter(({ isOn }) => isOn).map(({ occurrence }) => nameOf(occurrence));
  if (others.length > 0) notify(`Also on: ${listedFew(others, MOST_NAMED)}. Name a meeting to join it instead.`);
  return first?.occurrence;
}

async function onOrNext(workspace: Workspace, input: JoinInput, violations: Violations): Promise<Occurrence> {
  const { store, user, today, now, notify } = workspace;
  const source = await openFilteredSource(workspace, input, violations);
  if (input.occurrence !== undefined)
    violations.at('occurrence')('occurrence-unknown', 'Name the meeting whose occurrence is meant.');
  violations.check(ACTION);
  const calendars = await store.calendars(user.id);
  for (const days of REACHES) {
    const live = (await source.occurrences(daysFrom(today, days))).filter((one) => one.kind !== 'task' && !isOff(one));
    // The URL of a birthday or of a feed's match is a page to read, so it counts only where the user's time is taken.
    const booked = bookingsOf(live, calendars).filter(({ occurrence }) => occurrence.when.type === 'timed');
    const taken = new Set(booked.map(({ occurrence }) => occurrence));
    const found = nearest(
      workspace,
      live.filter((one) => linkOf(one) !== null && (one.conference !== null || taken.has(one))),
    );
    if (!found) continue;
    const begins = found.when.type === 'undated' ? now : found.when.start;
    const passed = booked.find(({ occurrence: { kind }, end }) => kind === 'meeting' && now < end)?.occurrence;
    if (passed?.when.type === 'timed' && passed.when.start < begins && begins - EARLY > now)
      notify(`${nameOf(passed)} comes first, but has no link.`);
    return found;
  }
  throw violation('link-missing', null, 'Nothing that is on, or to come within a year, has a link to join.');
}

/**
 * The link of the named item, at its next occurrence unless one is named; or of the meeting that is on or next.
 * Precondition: that of `readItem` and of `joining`. Effect: none.
 */
export async function readJoining(workspace: Workspace, input: JoinInput): Promise<Joining> {
  const violations = new Violations();
  if (input.id === undefined) return joining(workspace, await onOrNext(workspace, input, violations));
  const { detail, next } = await readItem(workspace, { ...input, id: input.id }, violations);
  return joining(workspace, next ?? detail.occurrence);
}
