import { rankOf } from '../../model/storage/spare-files.ts';
import { type Derived, derive, distinguishingLength, type OccurrenceRow, versionOf } from '../derive/derive.ts';
import { LONG } from '../derive/rows.ts';
import { asBytes, asText, type Sql } from './connection.ts';

export interface NewFile {
  readonly name: string;
  readonly revision: number;
  readonly content: Uint8Array;
}

const COLUMNS = {
  name: 'text',
  revision: 'bigint',
  content: 'bytea',
  version: 'text',
  info: 'text',
  item: 'text',
  rank: 'float8',
  words: 'text',
  reach: 'smallint',
  first: 'bigint',
  last: 'bigint',
  slot: 'text',
  task: 'text',
};
const ARRAYS = Object.values(COLUMNS).map((type, index) => `$${index + 4}::${type}[]`);

type Row = Partial<Record<keyof typeof COLUMNS, unknown>>;

function derivedColumns({ item, id, words, summaries, single, extent, task }: Derived): Row {
  const slot = (row: OccurrenceRow | null): string | null =>
    row && `[${summaries[row.entry]},${JSON.stringify(row.timing)}]`;
  const [first, last] = extent ? [extent.from, extent.to] : [single?.timing[1], single?.timing[2]];
  const reach = extent ? 2 : single && Number((last ?? 0) - (first ?? 0) > LONG);
  const info = JSON.stringify({ uid: item.uid, isTask: item.isTask, problem: null });
  return {
    info,
    item: id,
    words: asText(words),
    reach,
    first,
    last,
    slot: slot(single ?? (extent ? null : task)),
    task: slot(task),
  };
}

/** Removes the named files and adds the new ones, of one calendar. At most a batch of each. */
export async function replaceFiles(
  sql: Sql,
  calendar: number,
  removed: readonly string[],
  added: readonly NewFile[],
): Promise<void> {
  const gone =
    removed.length === 0
      ? []
      : await sql.rows<{ item: string | null }>(
          'DELETE FROM caltool_files WHERE calendar = $1 AND name = ANY($2) RETURNING item',
          calendar,
          removed,
        );
  const links: [name: string, link: string][] = [];
  const rows = added.map(({ name, revision, content }): Row => {
    const found = derive(content);
    const own = { name, revision, content: asBytes(content), version: versionOf(content) };
    if ('problem' in found)
      return { ...own, info: JSON.stringify({ uid: null, isTask: false, problem: found.problem }) };
    for (const link of found.links) links.push([name, asText(link)]);
    return { ...own, ...derivedColumns(found), rank: rankOf(name, found.item) };
  });
  if (rows.length > 0) {
    await sql.rows(
      `WITH added AS (INSERT INTO caltool_files (calendar, ${Object.keys(COLUMNS)}) SELECT $1, * FROM unnest(${ARRAYS}) RETURNING id, name)
       INSERT INTO caltool_links SELECT id, link FROM added JOIN unnest($2::text[], $3::text[]) AS given (name, link) ON given.name = added.name COLLATE "C"`,
      calendar,
      links.map(([name]) => name),
      links.map(([, link]) => link),
      ...Object.keys(COLUMNS).map((column) => rows.map((row) => row[column as keyof Row] ?? null)),
    );
  }
  await settleIds(
    sql,
    calendar,
    [...gone, ...rows].flatMap(({ item }) => (typeof item === 'string' ? item : [])),
  );
}

/** Of several files with one of these ids, shadows all but the winner; and keeps printed ids long enough. */
async function settleIds(sql: Sql, calendar: number, ids: readonly string[]): Promise<void> {
  const near = await sql.rows<{ ids: (string | null)[]; known: number }>(
    `WITH ranked AS (
       SELECT id, row_number() OVER (PARTITION BY item ORDER BY rank DESC, length(name), name) > 1 AS loses FROM caltool_files WHERE item = ANY($2) AND calendar = $1
     ), changed AS (
       UPDATE caltool_files SET shadowed = loses FROM ranked WHERE caltool_files.id = ranked.id AND shadowed <> loses
     )
     SELECT ARRAY[(SELECT max(item) FROM caltool_files WHERE item < given COLLATE "C"), given COLLATE "C",
       (SELECT min(item) FROM caltool_files WHERE item > given COLLATE "C")] AS ids, id_length AS known
     FROM unnest($2::text[]) AS given, caltool_facts`,
    calendar,
    ids,
  );
  const needed = Math.max(0, ...near.map((row) => distinguishingLength(row.ids.flatMap((id) => id ?? []))));
  if (needed > (near[0]?.known ?? needed)) await sql.rows('UPDATE caltool_facts SET id_length = $1', needed);
}

/** After a change of zone data, or of what is derived. Tokens stay good, since no content changes. */
export async function deriveAgain(sql: Sql): Promise<void> {
  for (const { id } of await sql.rows<{ id: number }>('SELECT id FROM caltool_calendars')) {
    for (let after: string | undefined = ''; after !== undefined; ) {
      const files: NewFile[] = await sql.rows(
        'SELECT name, revision, content FROM caltool_files WHERE calendar = $1 AND name > $2 ORDER BY name LIMIT 1000',
        id,
        after,
      );
      if (files.length > 0)
        await replaceFiles(
          sql,
          id,
          files.map(({ name }) => name),
          files,
        );
      after = files.at(-1)?.name;
    }
  }
}
