import { randomBytes } from 'node:crypto';
import { batches, groupBy } from '../../model/grouping.ts';
import { type CalendarRef, type CalendarSettings, calendarKey } from '../../model/storage/calendar.ts';
import type {
  CalendarChange,
  Change,
  ChangeSet,
  HistoryEntry,
  ItemChange,
  RecordChange,
} from '../../model/storage/change-set.ts';
import type { Progress } from '../../model/storage/store.ts';
import { violation } from '../../model/violation.ts';
import { refuseConflicts, vanishedCalendar } from '../conflicts.ts';
import { versionOf } from '../derive/derive.ts';
import { checkItemFile, step, steps } from '../names.ts';
import { asBytes, BATCH, type Sql, transaction } from './connection.ts';
import { replaceFiles } from './write-files.ts';

/** For all users together. */
const KEPT_ENTRIES = 20_000;
const PRUNE_EVERY = 100;

async function addToHistory(sql: Sql, { changes, ...stated }: ChangeSet): Promise<void> {
  const header = JSON.stringify({ ...stated, items: changes.filter(({ type }) => type === 'item').length });
  const [{ number } = { number: 0 }] = await sql.rows<{ number: number }>(
    'INSERT INTO caltool_history (header) VALUES ($1) RETURNING number',
    header,
  );
  let done = 0;
  for (const batch of batches(changes, BATCH)) {
    const content = (side: 'before' | 'after'): (Buffer | null)[] =>
      batch.map((change) => (change.type === 'calendar' ? null : asBytes(change[side])));
    await sql.rows(
      `INSERT INTO caltool_history_changes SELECT $1, $2 + place, change, before, after
       FROM unnest($3::text[], $4::bytea[], $5::bytea[]) WITH ORDINALITY AS given (change, before, after, place)`,
      number,
      done,
      batch.map((change) =>
        JSON.stringify(change.type === 'calendar' ? change : { ...change, before: undefined, after: undefined }),
      ),
      content('before'),
      content('after'),
    );
    done += batch.length;
  }
  if (number % PRUNE_EVERY === 0)
    await sql.rows('DELETE FROM caltool_history WHERE number <= $1', number - KEPT_ENTRIES);
}

export async function readHistory(sql: Sql): Promise<HistoryEntry[]> {
  const rows = await sql.rows<{ number: number; header: string }>(
    'SELECT number, header FROM caltool_history ORDER BY number',
  );
  return rows.map(({ number, header }) => ({ ...JSON.parse(header), number }));
}

export async function readChangeSet(sql: Sql, number: number): Promise<ChangeSet | null> {
  const [entry] = await sql.rows<{ header: string }>('SELECT header FROM caltool_history WHERE number = $1', number);
  if (!entry) return null;
  const { items: _, ...header }: HistoryEntry = JSON.parse(entry.header);
  const rows = await sql.rows<{ change: string; before: Buffer | null; after: Buffer | null }>(
    'SELECT change, before, after FROM caltool_history_changes WHERE number = $1 ORDER BY place',
    number,
  );
  return {
    ...header,
    changes: rows.map(({ change, before, after }): Change => ({ before, after, ...JSON.parse(change) })),
  };
}

/** What a change set does to one calendar. */
interface Part {
  readonly calendar: CalendarRef;
  readonly items: ItemChange[];
  readonly own: CalendarChange | undefined;
}

function partsOf(changes: readonly Change[]): Part[] {
  const inCalendars = changes.filter((change) => change.type !== 'record');
  return [...groupBy(inCalendars, ({ calendar }) => calendarKey(calendar)).values()].map((group) => {
    const calendar = { owner: step(group[0].calendar.owner), name: step(group[0].calendar.name) };
    const items = group.filter((change) => change.type === 'item');
    for (const { file } of items) checkItemFile(file);
    return { calendar, items, own: group.findLast((change) => change.type === 'calendar') };
  });
}

/** Gives the calendar's row, with its revision raised, after making or changing it as the part says. */
async function openCalendar(
  sql: Sql,
  { calendar, own, items }: Part,
): Promise<{ id: number; revision: number } | undefined> {
  type Row = { id: number; revision: number; settings: string };
  const [row] = await sql.rows<Row>(
    'UPDATE caltool_calendars SET revision = revision + $3 WHERE owner = $1 AND name = $2 RETURNING id, revision, settings',
    calendar.owner,
    calendar.name,
    Number(items.length > 0),
  );
  if (!row && !own?.after && items.length > 0) throw vanishedCalendar(calendar);
  if (own) refuseConflicts([own], (): CalendarSettings | null => (row ? JSON.parse(row.settings) : null));
  if (!own?.after) return row;
  if (own.after.folder !== null)
    throw violation('not-allowed', 'path', 'A database cannot use a folder in place. Import the folder instead.');
  const [saved] = await sql.rows<Row>(
    `INSERT INTO caltool_calendars (owner, name, settings, epoch) VALUES ($1, $2, $3, $4)
     ON CONFLICT (owner, name) DO UPDATE SET settings = excluded.settings RETURNING id, revision`,
    calendar.owner,
    calendar.name,
    JSON.stringify(own.after),
    randomBytes(6).toString('hex'),
  );
  return saved;
}

async function writePart(sql: Sql, part: Part, onBatch: (size: number) => void): Promise<void> {
  const row = await openCalendar(sql, part);
  if (!row) return;
  const { id, revision } = row;
  for (const batch of batches(part.items, BATCH)) {
    const found = await sql.rows<{ name: string; content: Buffer }>(
      'SELECT name, content FROM caltool_files WHERE calendar = $1 AND name = ANY($2)',
      id,
      batch.map(({ file }) => file),
    );
    const contents = new Map(found.map(({ name, content }) => [name, content]));
    refuseConflicts(batch, ({ file }) => contents.get(file) ?? null);
    await replaceFiles(
      sql,
      id,
      [...contents.keys()],
      batch.flatMap(({ file, after }) => (after ? { name: file, revision, content: after } : [])),
    );
    const removed = batch.filter(({ after }) => after === null).map(({ file }) => file);
    if (removed.length > 0) {
      await sql.rows(
        'INSERT INTO caltool_removed SELECT $1, unnest($2::text[]), $3 ON CONFLICT (calendar, name) DO UPDATE SET revision = $3',
        id,
        removed,
        revision,
      );
    }
    onBatch(batch.length);
  }
  if (part.own?.after !== null) return;
  const left = await sql.rows<{ name: string; content: Buffer }>(
    'SELECT name, content FROM caltool_files WHERE calendar = $1 LIMIT 20',
    id,
  );
  const unknown = { type: 'item', calendar: part.calendar, before: null, after: null } as const;
  const changes = left.map(({ name, content }) => ({ ...unknown, file: name, content }));
  refuseConflicts(changes, ({ content }) => content);
  await sql.rows('DELETE FROM caltool_calendars WHERE id = $1', id);
}

async function writeRecord(sql: Sql, change: RecordChange): Promise<void> {
  steps(change.key);
  const [old] = await sql.rows<{ content: Buffer }>(
    'DELETE FROM caltool_records WHERE key = $1 RETURNING content',
    change.key,
  );
  refuseConflicts([change], () => old?.content ?? null);
  if (change.after)
    await sql.rows(
      'INSERT INTO caltool_records VALUES ($1, $2, $3)',
      change.key,
      versionOf(change.after),
      asBytes(change.after),
    );
}

/** One transaction. The caller holds the lock. */
export function commit(sql: Sql, changeSet: ChangeSet, progress?: Progress): Promise<void> {
  const { changes, role } = changeSet;
  let done = 0;
  const onBatch = (size: number): void => {
    done += size;
    progress?.(done, changes.length + 1);
  };
  return transaction(sql, async () => {
    for (const part of partsOf(changes)) await writePart(sql, part, onBatch);
    for (const change of changes) if (change.type === 'record') await writeRecord(sql, change);
    if (role !== 'unlisted') await addToHistory(sql, changeSet);
    await sql.script('NOTIFY caltool');
    progress?.(1, 1);
  });
}
