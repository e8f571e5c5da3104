import { itemsByUid } from '../../../model/calendar/find-item.ts';
import { leadEntry } from '../../../model/item/item.ts';
import { sameCalendar } from '../../../model/storage/calendar.ts';
import { Draft } from '../../../model/storage/draft.ts';
import { quoted } from '../../../model/wording.ts';
import { badRequest, notFound, Refusal } from '../../refusal.ts';
import { type Answer, checkConditions, type Exchange, preconditionFailed, requireWriter } from '../exchange.ts';
import { targetOf } from '../paths.ts';
import { checkScheduleTag, scheduleTagHeader } from '../scheduling/status.ts';
import { conflictWith, findStored, requireComponent, requireFileName } from '../stored-object.ts';
import { notAllowed } from './options.ts';

/** An item, between the caller's own calendars. Its bytes stay as they are, and no attendee hears of it. */
export async function move(exchange: Exchange): Promise<Answer> {
  const { target, header } = exchange;
  requireWriter(exchange.workspace, target);
  if (target.type !== 'object') throw notAllowed(target);
  const destination = targetOf(header('destination') ?? '');
  if (destination.type !== 'object') throw badRequest('Destination should be the address of an item in a calendar.');
  requireWriter(exchange.workspace, destination);

  return exchange.commit<Answer>(async (workspace) => {
    const { stored } = await findStored(workspace, target, 404);
    if (!stored) throw notFound();
    const { calendar, stored: there } = await findStored(workspace, destination, 409);
    checkConditions(exchange, stored.version);
    checkScheduleTag(exchange, stored.content);
    const stays = sameCalendar(calendar, stored.calendar);
    if (stays && there?.file === stored.file) throw new Refusal(403, 'nothing-changed', 'The item is there already.');
    if (there && header('overwrite')?.toUpperCase() === 'F') throw preconditionFailed('The destination exists.');
    requireComponent(calendar, stored.item);
    const [rival] = there || stays ? [there] : await itemsByUid(workspace.store, [calendar], stored.item.uid);
    if (rival && (rival !== there || rival.item.uid !== stored.item.uid))
      throw conflictWith(rival, 'c:no-uid-conflict', 'Another item there has this name or this UID.');
    const draft = await Draft.begin(workspace);
    draft.remove(stored);
    draft.setFile(calendar, there?.file ?? requireFileName(destination.name), there?.content ?? null, stored.content);
    const headers = scheduleTagHeader(workspace, stored.content);
    return draft.plan(`Move ${quoted(leadEntry(stored.item).title)} over CalDAV`, {
      status: there ? 204 : 201,
      headers,
    });
  });
}
