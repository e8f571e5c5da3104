import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';

const ROOT = new URL('../', import.meta.url);
const read = (path: string) => readFileSync(new URL(path, ROOT), 'utf8');

/** The rows of a table in the docs. Each cell is the list of the names that it has in backticks. */
function table(header: string) {
  const rows = read('docs/architecture.md').split(header)[1].split('\n\n')[0].split('\n').slice(2);
  const namesIn = (cell: string) => [...cell.matchAll(/`([^`]+)`/g)].map(([, name]) => name);
  return rows.map((row) => row.split('|').slice(1, -1).map(namesIn));
}

/** Every import of one source file by another, those of types and the lazy ones too, by their paths below src. */
const IMPORTS = readdirSync(new URL('src', ROOT), { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => /\.tsx?$/.test(path))
  .flatMap((from) =>
    [...read(`src/${from}`).matchAll(/(?:from |import\(\s*)'(\.[^']+)'/g)].map(([, to]) => [
      from,
      posix.join(posix.dirname(from), to),
    ]),
  );
const shown = (imports: string[][]) => imports.map((pair) => pair.join(' → '));

it('lets each folder of the source import only those that the docs name', () => {
  const allowed = new Map(table('| folder | job | may import |').map(([[folder], , others]) => [folder, others]));
  const strays = IMPORTS.filter(([from, to]) => {
    const [folder, below] = from.split('/');
    return below && ![folder, ...allowed.get(folder)].some((name) => to === name || to.startsWith(`${name}/`));
  });
  expect(shown(strays)).toEqual([]);
});

const ROOMS = table('| folder of the model | holds |').map(([[room]]) => room);
const roomOf = (path: string) => /^model\/([^/]+)\//.exec(path)?.[1];

it('has a row in the docs for each folder of the model, and for no other', () => {
  expect(ROOMS.toSorted()).toEqual([...new Set(IMPORTS.flat().flatMap((path) => roomOf(path) ?? []))].sort());
});

it('lets no folder of the model import from one that the docs list after it, so that there is no circle', () => {
  const upward = IMPORTS.filter(
    ([from, to]) => roomOf(from) && ROOMS.indexOf(roomOf(to)) > ROOMS.indexOf(roomOf(from)),
  );
  expect(shown(upward)).toEqual([]);
});
