import { joined } from '../../model/grouping.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import type { Slot, Window } from '../../model/storage/slot.ts';
import type { BusySlots, SlotFilter } from '../../model/storage/store.ts';
import { filterLink, narrowSlots } from '../derive/rows.ts';
import { isUnwritable } from './disk.ts';
import { hasPages, keptBusySlots, keptSlots, pagesOf, seriesIn } from './index/queries.ts';
import type { LiveIndex } from './live-index.ts';
import { cannotWrite } from './sqlite.ts';

/** Keeping pages only saves time, so it is no failure if they cannot be written. */
async function tryToKeep(live: LiveIndex, calendars: readonly number[], pages: readonly number[]): Promise<void> {
  const { keepPages } = await import('./index/pages.ts');
  await live.use((index) => {
    try {
      index.write(() => {
        for (const id of calendars) keepPages(index, id, pages);
      });
    } catch (error) {
      if (!cannotWrite(error) && !isUnwritable(error)) throw error;
    }
  });
}

/** An ordinary view finds its occurrences in the index, and loads neither the parser nor the recurrence engine. */
export async function readSlots(
  live: LiveIndex,
  refs: readonly CalendarRef[],
  window: Window,
  only: SlotFilter | undefined,
): Promise<Slot[]> {
  const pages = pagesOf(window);
  const link = filterLink(only);
  const read = (mayGiveUp: boolean) =>
    live.query(refs, (index, calendars, rely) => {
      const lacking = calendars.filter((calendar) => !pages || !hasPages(index, calendar, pages));
      const parts = (mayGiveUp && lacking.length > 0 ? [] : calendars).map((calendar) => {
        const isKept = !lacking.includes(calendar);
        const { found, origins } = keptSlots(index, calendar, window, isKept, link);
        const series = seriesIn(index, calendar, window, isKept, link);
        const kept = rely(calendar, { found, origins: origins.concat(series) });
        return { calendar: { owner: calendar.owner, name: calendar.name }, kept, series };
      });
      return { lacking: lacking.map(({ id }) => id), parts };
    });

  let { lacking, parts } = await read(pages !== null);
  if (pages && lacking.length > 0) {
    await tryToKeep(live, lacking, pages);
    ({ parts } = await read(false));
  }
  let slots = joined(parts.map(({ kept }) => kept));
  if (parts.some(({ series }) => series.length > 0)) {
    const { icalCodec } = await import('../../interchange/ical/codec.ts');
    const { slotsOf } = await import('../../model/recurrence/item-slots.ts');
    slots = slots.concat(
      parts.flatMap(({ calendar, series }) =>
        series.flatMap(({ content }) => slotsOf(calendar, icalCodec.read(content), window)),
      ),
    );
  }
  return narrowSlots(slots, only);
}

/**
 * From the index alone, where that has every series expanded. No file is shown, so in a large calendar an edit in place
 * of a plainly busy item is seen only once a view has shown it.
 */
export async function readBusySlots(live: LiveIndex, refs: readonly CalendarRef[], window: Window): Promise<BusySlots> {
  const pages = pagesOf(window);
  const parts = await live.query(refs, (index, calendars, rely) => {
    const isKept = calendars.every(
      (calendar) =>
        pages && hasPages(index, calendar, pages) && seriesIn(index, calendar, window, true, null).length === 0,
    );
    return isKept ? calendars.map((calendar) => rely(calendar, keptBusySlots(index, calendar, window))) : null;
  });
  if (!parts) return { plain: [], others: await readSlots(live, refs, window, undefined) };
  return { plain: parts.flatMap(({ plain }) => plain), others: parts.flatMap(({ others }) => others) };
}
