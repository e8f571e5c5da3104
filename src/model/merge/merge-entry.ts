import type { Entry } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { DONE_MARK } from '../recurrence/completions.ts';
import { lasting, type Times } from '../recurrence/entry-times.ts';
import { lengthOf } from '../recurrence/timing.ts';
import { pointOf, totalSeconds } from '../time/moment.ts';
import { type MergeSources, type Merging, mapVersions, type Versions } from './three-way.ts';

const timesOf = ({ start, end, duration }: Entry): Times => ({ start, end, duration });

/** When it starts and how long it lasts are two fields, unless it is a task or one side made it last whole days. */
function mergeTimes(entries: Versions<Entry>, isTask: boolean, merging: Merging): Times {
  const types = new Set(Object.values(mapVersions(entries, ({ start }) => start?.type === 'date')));
  if (isTask || types.size > 1) return merging.choose('time', mapVersions(entries, timesOf));
  const starting = merging.choose('time', entries, ({ start }) => start);
  const lengthy = merging.choose('duration', entries, (entry) => totalSeconds(lengthOf(entry)));
  const fits = totalSeconds(lengthOf(starting)) === totalSeconds(lengthOf(lengthy));
  return fits || !starting.start ? timesOf(starting) : lasting(starting.start, lengthOf(lengthy), starting);
}

/** The mark `done` lists the completed occurrences of a repeating task, each as WHICH/WHEN. */
function mergeMarks(entries: Versions<Entry>, merging: Merging): Entry['marks'] {
  const lists = mapVersions(entries, ({ marks }) => Object.entries(marks).filter(([key]) => key !== DONE_MARK));
  const marks = merging.members(
    lists,
    ([key]) => key,
    (versions, key) => merging.choose(key, versions),
  );
  const words = mapVersions(entries, ({ marks }) => marks[DONE_MARK]?.split(' ') ?? []);
  const done = merging.set(words, (word) => word.split('/')[0]).sort();
  return Object.fromEntries(done.length === 0 ? marks : [...marks, [DONE_MARK, done.join(' ')]]);
}

/** Field by field. Categories, attendees and the dates added to or left out of a series merge member by member. */
export function mergeEntry(entries: Versions<Entry>, isTask: boolean, merging: Merging, sources: MergeSources): Entry {
  const of = <K extends keyof Entry>(key: K): Versions<Entry[K]> => mapVersions(entries, (entry) => entry[key]);
  const field = <K extends keyof Entry>(key: K, name: string = key): Entry[K] => merging.choose(name, of(key));
  const { ours, theirs } = entries;
  const { location, room } = merging.choose('location', entries, (entry) => [entry.location, entry.room]);
  const transparent = field('transparent', 'availability');
  const completed = field('completed');
  return {
    recurrenceId: theirs.recurrenceId,
    thisAndFuture: field('thisAndFuture', 'recurrence'),
    title: field('title'),
    location,
    room,
    details: field('details'),
    categories: merging.set(of('categories'), (name) => name),
    ...mergeTimes(entries, isTask, merging),
    rules: field('rules', 'recurrence'),
    exceptRules: field('exceptRules', 'recurrence'),
    extraDates: merging.set(of('extraDates'), ({ start, length }) => JSON.stringify([pointOf(start), length])),
    exceptDates: merging.set(of('exceptDates'), (date) => JSON.stringify(pointOf(date))),
    security: field('security'),
    priority: field('priority'),
    status: field('status'),
    transparent,
    // Some servers mark everything that they store, which is no clash with making it free.
    markedBusy: field('markedBusy') && !transparent,
    reminders: field('reminders'),
    taskPriority: field('taskPriority', 'priority'),
    completed,
    // Done on both sides is done, whenever each said so.
    completedAt: completed ? merging.choose(null, of('completedAt')) : null,
    parent: field('parent'),
    organizer: field('organizer'),
    attendees: merging.members(
      of('attendees'),
      ({ email }) => email.toLowerCase(),
      (versions) => merging.choose('attendees', versions),
    ),
    marks: mergeMarks(entries, merging),
    sequence: Math.max(ours.sequence, theirs.sequence),
    stamp: (ours.stamp ?? 0) > (theirs.stamp ?? 0) ? ours.stamp : theirs.stamp,
    source: sameValue(ours.source, theirs.source) ? theirs.source : sources(of('source'), merging),
  };
}
