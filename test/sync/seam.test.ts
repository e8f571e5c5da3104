import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';

const SOURCE = new URL('../../src/', import.meta.url);

/** Every import in the source, as "from → to". Files are named by their paths below src, and packages by name. */
const IMPORTS = readdirSync(SOURCE, { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => /\.tsx?$/.test(path))
  .flatMap((from) =>
    [...readFileSync(new URL(from, SOURCE), 'utf8').matchAll(/(?:from |import\(\s*)'([^'\s]+)'/g)].map(
      ([, to]) => `${from} → ${to.startsWith('.') ? posix.join(posix.dirname(from), to) : to}`,
    ),
  );
const matching = (pattern: RegExp) => IMPORTS.filter((line) => pattern.test(line));

it('lets only the table of providers import from a provider’s folder', () => {
  const inward = matching(/→ sync\/providers\/\w+\//).filter((line) => !/^(sync\/providers\/\w+\/).* → \1/.test(line));
  const folders = readdirSync(new URL('sync/providers', SOURCE));
  expect(inward.sort()).toEqual(folders.map((name) => `sync/remote.ts → sync/providers/${name}/remote.ts`));
});

it('keeps HTTP and XML out of the sync itself, which only reads addresses and runs password commands', () => {
  const own = matching(/^sync\/(run|decide|state|accounts|meetings|remote\.ts)/);
  expect(own).not.toEqual([]);
  const wire = /→ (net\/(?!trust\.ts|run-program\.ts)|node:(https?|net|tls)$|@xmldom|interchange\/dav)/;
  expect(own.filter((line) => wire.test(line))).toEqual([]);
});

it('lets no provider import the sync or its state', () => {
  expect(matching(/^sync\/providers\/.* → sync\/(run|decide|state|accounts|meetings)\//)).toEqual([]);
});
