import { applyPlan, openWorkspace } from '../../model/access/open-workspace.ts';
import { type Feed, feedRecord, feedSecret, readFeed, type Trust } from '../../model/calendar/account.ts';
import { createCalendar } from '../../model/calendar/calendar-changes.ts';
import {
  readCalendarColor,
  readCalendarName,
  sameCalendarName,
  spareCalendarColor,
} from '../../model/calendar/name-and-color.ts';
import type { CalendarReport } from '../../model/calendar/sync-report.ts';
import { Failure } from '../../model/failure.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import { Draft, type Plan } from '../../model/storage/draft.ts';
import { Violations } from '../../model/violation.ts';
import { calendarNotices, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { isSafeTransport, readUrl } from '../../net/trust.ts';
import { mirrorFeed } from '../run/mirror-feed.ts';
import { type FeedContent, fetchFeed, keepToken } from '../run/refresh-feed.ts';
import type { Session } from '../session.ts';
import { newId, noteOutcome } from '../state/links.ts';

export interface SubscribeInput extends Trust {
  readonly name: string;
  readonly address: string;
  readonly color?: string | undefined;
  readonly displayName?: string | undefined;
}

export interface Subscription {
  readonly calendar: string;
  readonly host: string;
  readonly items: number;
  readonly skipped: CalendarReport['skipped'];
}

interface Wish {
  readonly url: URL;
  /** With the settings that it is to have. */
  readonly calendar: Pick<Calendar, 'owner' | 'name'> & { readonly settings: Partial<Calendar['settings']> };
  /** The subscription of that name, which gets a new address. */
  readonly known: Calendar | undefined;
}

const WEBCAL = /^\s*webcals?:/i;

async function readWish({ store, user }: Workspace, input: SubscribeInput): Promise<Wish> {
  const violations = new Violations();
  const calendars = await store.calendars(user.id);
  const known = calendars.find(
    ({ name, settings }) => settings.subscription && sameCalendarName(name, input.name.trim()),
  );
  const taken = calendars.map((calendar) => calendar.name);
  const name = known?.name ?? readCalendarName(input.name, taken, violations.at('name'));
  const url = input.address.trim()
    ? readUrl(input.address.replace(WEBCAL, 'https:'), input.allowHttp, violations.at('url'))
    : violations.at('url')('url-missing', 'Give the feed’s address.');
  const usual = known ? known.settings.color : spareCalendarColor(calendars);
  const color = input.color === undefined ? usual : readCalendarColor(input.color, violations.at('color'));
  const displayName = input.displayName?.trim() || (known?.settings.displayName ?? null);
  const settings = { color, displayName, readOnly: true, subscription: true };
  return {
    url: violations.require(url, 'subscribe'),
    calendar: { owner: user.id, name: violations.require(name), settings },
    known,
  };
}

/** webcal means https. Only where plain HTTP is allowed anyway is that tried next. */
async function firstDownload(session: Session, url: URL, input: SubscribeInput): Promise<[URL, FeedContent | null]> {
  try {
    return [url, await fetchFeed(session, url.href, input, null)];
  } catch (error) {
    const plain = new URL(url.href.replace(/^https/, 'http'));
    const lacksTls = error instanceof Failure && ['tls-failed', 'host-unreachable'].includes(error.code);
    if (!lacksTls || !WEBCAL.test(input.address) || !isSafeTransport(plain, input.allowHttp)) throw error;
    return [plain, await fetchFeed(session, plain.href, input, null)];
  }
}

/**
 * Precondition: the name is free or a subscription's (`name-empty`, `name-invalid`, `name-taken`), the address is one
 * (`url-missing`, `url-invalid`, `url-insecure`), and it gives a calendar.
 * Effect: an open, read-only calendar holds the feed's items, and each sync refreshes it.
 */
export async function subscribe(session: Session, input: SubscribeInput): Promise<Subscription> {
  const { store, settings, dryRun } = session;
  const workspace = await openWorkspace(store, settings);
  const wish = await readWish(workspace, input);
  const [url, got] = await firstDownload(session, wish.url, input);
  if (!got || (got.items.length === 0 && wish.known))
    throw new Failure('feed-empty', `The feed from ${url.host} is empty.`);
  const id = (wish.known && (await readFeed(store, wish.known))?.id) ?? newId();
  const feed: Feed = { id, host: url.host, allowHttp: input.allowHttp, certificate: input.certificate };
  if (!dryRun) await store.setSecret(feedSecret(id), url.href);
  const planner = async (held: Workspace): Promise<Plan<null>> => {
    const { calendar, known } = await readWish(held, input);
    const draft = await Draft.begin(held);
    if (known) draft.setCalendar(known, { ...known.settings, ...calendar.settings });
    else await createCalendar(draft, calendar, calendar.settings, 'open');
    const { files, addToDraft } = await mirrorFeed(draft, calendar, got);
    addToDraft();
    await draft.setRecord(feedRecord(calendar), feed);
    if (!dryRun) await keepToken(held.store, calendar.owner, feed, files, got.token);
    return draft.plan(`Subscribe ${quoted(calendar.name)}`, null);
  };
  await applyPlan(store, settings, planner, { dryRun, progress: session.progress('Saving') });
  if (!dryRun) await noteOutcome(workspace, wish.calendar, { error: null, held: null });
  for (const notice of calendarNotices(wish.calendar.name, got.notices)) workspace.notify(notice);
  return { calendar: wish.calendar.name, host: url.host, items: got.items.length, skipped: got.skipped };
}
