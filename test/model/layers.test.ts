import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, it } from 'vitest';

const ROOT = new URL('../../', import.meta.url);

/** The table of layers in the docs, from the lowest up. */
const LAYERS = readFileSync(new URL('docs/architecture.md', ROOT), 'utf8')
  .split('| layer | folders |')[1]
  .split('\n\n')[0]
  .split('\n')
  .map((row) => [...row.matchAll(/`([a-z]+)`/g)].map(([, folder]) => folder));
const layerOf = (folder: string) => LAYERS.findIndex((layer) => layer.includes(folder));

/** By folder of the model, the others whose code it runs. esbuild leaves out the imports of types. */
async function folderImports() {
  const { metafile } = await build({
    absWorkingDir: fileURLToPath(ROOT),
    entryPoints: ['src/model/**/*.ts'],
    outdir: 'unwritten',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    metafile: true,
    write: false,
  });
  const folderOf = (path: string) => /^src\/model\/([^/]+)\//.exec(path)?.[1];
  const used = new Map<string, Set<string>>();
  for (const [path, { imports }] of Object.entries(metafile.inputs)) {
    const from = folderOf(path);
    if (!from) continue;
    const others = imports.flatMap((one) => folderOf(one.path) ?? []).filter((to) => to !== from);
    used.set(from, new Set([...(used.get(from) ?? []), ...others]));
  }
  return used;
}
const USED = await folderImports();

it('has a place in the documented layers for each folder of the model, and for no other', () => {
  expect(LAYERS.flat().sort()).toEqual([...USED.keys()].sort());
});

it('lets no folder of the model run code of a higher layer', () => {
  const upward = [...USED].flatMap(([from, others]) =>
    [...others].filter((to) => layerOf(to) > layerOf(from)).map((to) => `${from} → ${to}`),
  );
  expect(upward).toEqual([]);
});

it('has no folders of the model that run each other’s code in a circle', () => {
  const circular = [...USED].filter(([from, others]) => {
    const reached = new Set(others);
    for (const folder of reached) for (const next of USED.get(folder) ?? []) reached.add(next);
    return reached.has(from);
  });
  expect(circular.map(([folder]) => folder)).toEqual([]);
});
