import { batches } from '../../model/grouping.ts';
import type { Change, ChangeSet, HistoryEntry } from '../../model/storage/change-set.ts';
import { asBytes, BATCH, type Sql } from './connection.ts';

/** For all users together. */
const KEPT_ENTRIES = 20_000;
const PRUNE_EVERY = 100;

export async function addToHistory(sql: Sql, { changes, ...stated }: ChangeSet): Promise<void> {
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
