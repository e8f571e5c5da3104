import { Failure } from '../../model/failure.ts';
import { DERIVATION } from '../derive/rows.ts';
import { type Database, type Sql, transaction } from './connection.ts';

/** Each runs once, in order. One that has been released is never changed: add another. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE caltool_facts (id_length integer NOT NULL, derivation text NOT NULL);
  INSERT INTO caltool_facts VALUES (4, '');

  CREATE TABLE caltool_calendars (
    id bigserial PRIMARY KEY, owner text COLLATE "C" NOT NULL, name text COLLATE "C" NOT NULL, settings text NOT NULL,
    epoch text NOT NULL, revision bigint NOT NULL DEFAULT 0, UNIQUE (owner, name)
  );

  -- content is the truth. The columns after it, and caltool_links, are derived from it.
  -- reach: 0 does not repeat, 1 likewise but lasts long, 2 repeats; null has no date.
  CREATE TABLE caltool_files (
    id bigserial PRIMARY KEY, calendar bigint NOT NULL REFERENCES caltool_calendars, name text COLLATE "C" NOT NULL,
    revision bigint NOT NULL, content bytea NOT NULL,
    version text NOT NULL, info text NOT NULL, item text COLLATE "C", rank double precision, words text,
    reach smallint, first bigint, last bigint, slot text, task text, shadowed boolean NOT NULL DEFAULT false,
    UNIQUE (calendar, name)
  );
  CREATE INDEX ON caltool_files (calendar, first) WHERE reach = 0;
  CREATE INDEX ON caltool_files (calendar, last) WHERE reach > 0;
  CREATE INDEX ON caltool_files (calendar) WHERE task IS NOT NULL;
  CREATE INDEX ON caltool_files (calendar) WHERE item IS NULL;
  CREATE INDEX ON caltool_files (calendar, revision);
  CREATE INDEX ON caltool_files (item, calendar);

  CREATE TABLE caltool_links (file bigint NOT NULL REFERENCES caltool_files ON DELETE CASCADE, link text NOT NULL);
  CREATE INDEX ON caltool_links (file);
  CREATE INDEX ON caltool_links (md5(link));

  CREATE TABLE caltool_removed (
    calendar bigint REFERENCES caltool_calendars ON DELETE CASCADE, name text COLLATE "C", revision bigint NOT NULL,
    PRIMARY KEY (calendar, name)
  );

  CREATE TABLE caltool_records (key text COLLATE "C" PRIMARY KEY, version text NOT NULL, content bytea NOT NULL);
  CREATE TABLE caltool_memos (key text COLLATE "C" PRIMARY KEY, value bytea NOT NULL);
  CREATE TABLE caltool_secrets (key text COLLATE "C" PRIMARY KEY, value bytea NOT NULL);

  CREATE TABLE caltool_history (number bigserial PRIMARY KEY, header text NOT NULL);
  CREATE TABLE caltool_history_changes (
    number bigint REFERENCES caltool_history ON DELETE CASCADE, place integer, change text NOT NULL,
    before bytea, after bytea, PRIMARY KEY (number, place)
  );
  `,
];

async function schemaState(
  sql: Sql,
  place: string,
  migrations: readonly string[],
): Promise<{ applied: number; isDerived: boolean }> {
  const [table] = await sql.rows<{ found: boolean }>(`SELECT to_regclass('caltool_migrations') IS NOT NULL AS found`);
  if (!table?.found) return { applied: 0, isDerived: false };
  const [row] = await sql.rows<{ applied: number; derivation: string }>(
    'SELECT (SELECT max(version) FROM caltool_migrations) AS applied, derivation FROM caltool_facts',
  );
  const applied = row?.applied ?? 0;
  if (applied > migrations.length) {
    const message = `The database ${place} has schema version ${applied}, and this caltool knows only version ${migrations.length}. Update caltool; nothing was changed.`;
    throw new Failure('storage-too-new', message);
  }
  // Only ever forwards, or processes with different zone data would undo each other's work.
  return { applied, isDerived: (row?.derivation ?? '') >= DERIVATION };
}

/** Brings the tables up to date, in one transaction. Any number of processes may try at once. */
export async function migrate(database: Database, migrations: readonly string[] = MIGRATIONS): Promise<void> {
  const seen = await schemaState(database, database.place, migrations);
  if (seen.applied === migrations.length && seen.isDerived) return;
  const { deriveAgain } = await import('./write-files.ts');
  await database.locked((sql) =>
    transaction(sql, async () => {
      const { applied, isDerived } = await schemaState(sql, database.place, migrations);
      await sql.script(
        'CREATE TABLE IF NOT EXISTS caltool_migrations (version integer PRIMARY KEY, applied timestamptz NOT NULL DEFAULT now())',
      );
      for (const [index, migration] of migrations.entries()) {
        if (index >= applied) await sql.script(`${migration}; INSERT INTO caltool_migrations VALUES (${index + 1})`);
      }
      if (isDerived) return;
      // An index on a derived column needs no new schema version, which would shut out every older caltool.
      await sql.script('CREATE INDEX IF NOT EXISTS caltool_files_spare ON caltool_files (calendar) WHERE shadowed');
      await deriveAgain(sql);
      await sql.rows('UPDATE caltool_facts SET derivation = $1', DERIVATION);
    }),
  );
}
