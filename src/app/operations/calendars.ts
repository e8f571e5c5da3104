import { sharedParties, sharedSearch, sharedSource } from '../../model/admin/shared-with-members.ts';
import { onHost, reading } from '../operation.ts';

/** Other people's calendars, as far as the user may see them. A view with `--of` asks a host through these. */
// biome-ignore format: a table
export const CALENDARS = {
  open: onHost('calendars', (s) => s.parties, reading((s) => s.parties, (ws, { of }) => sharedParties(ws, of))),
  occurrences: onHost('calendars', (s) => s.list(s.occurrence),
    reading((s) => s.partiesIn, async (ws, { of, range }) => (await sharedSource(ws, of)).occurrences(range))),
  tasks: onHost('calendars', (s) => s.list(s.occurrence),
    reading((s) => s.parties, async (ws, { of }) => (await sharedSource(ws, of)).tasks())),
  search: onHost('calendars', (s) => s.list(s.occurrence),
    reading((s) => s.partiesWith, (ws, { of, words }) => sharedSearch(ws, of, words))),
  taken: onHost('calendars', (s) => s.spans,
    reading((s) => s.partiesIn, async (ws, { of, range }) => (await sharedSource(ws, of)).taken(range))),
};
