// The program is split into chunks, each a function that runs when it is first imported. The chunks are gathered in
// a few packs, so that a view reads one small file and V8 looks at only the chunks that the view uses.
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build, transform } from 'esbuild';
import { checkChunksArePlain, checkRelinked } from './assumptions.mjs';
import { noteLicences } from './licences.mjs';
import { packages } from './packages.mjs';
import { AS_SCRIPT, BUNDLE, writeScript } from './script.mjs';

const ENTRY = 'src/cli.ts';

/** A chunk goes in the first pack whose entry points need it. */
const PACKS = {
  views:
    /^src\/(cli|app\/operations\/views|commands\/(view\/(agenda|list|periods))|format\/view\/.*|model\/calendar\/holidays|model\/agenda\/(search|read-range|invitations|list))\.ts$/,
  items:
    /^src\/(app\/(operations\/(items|history)|hosts\/at-once)|commands\/(schedule\/(add|items|meeting)|edit\/(?!editor|ask)[\w-]+|file\/import)|store\/files\/.*|model\/(input\/date|meetings\/(?!mail)|recurrence|scheduling|storage\/spare-changes).*|interchange\/ical\/.*)\.ts$/,
  rest: /./,
};

function assignIds(outputs) {
  const ids = new Map();
  const assign = (path, pack) => {
    if (ids.has(basename(path))) return;
    ids.set(basename(path), `${pack}/${outputs[path].entryPoint === ENTRY ? 'main' : ids.size}`);
    for (const { path: needed, kind, external } of outputs[path].imports)
      if (kind === 'import-statement' && !external) assign(needed, pack);
  };
  for (const [pack, pattern] of Object.entries(PACKS)) {
    for (const [path, { entryPoint }] of Object.entries(outputs))
      if (entryPoint && pattern.test(entryPoint)) assign(path, pack);
    // An entry point whose code is in another chunk only hands that on, and belongs with it.
    for (const [path, { inputs, imports }] of Object.entries(outputs)) {
      if (Object.keys(inputs).length === 0 && imports.every((needed) => ids.has(basename(needed.path))))
        assign(path, pack);
    }
  }
  return ids;
}

/** Turns a chunk from an ES module into a function. Chunks hand each other plain values, which is quicker than getters. */
async function asFunction(path, text, output, ids) {
  const done = { statements: 0, calls: 0, exports: 0 };
  const call = (part, whole, name, write) => {
    if (!ids.has(name)) return whole;
    done[part]++;
    return write(`chunk(${JSON.stringify(ids.get(name))})`);
  };
  const linked = text
    .replace(/^import (?:(\{[^}]*\}) from )?"\.\/([^"]+)";/gm, (whole, names, name) =>
      call('statements', whole, name, (chunk) =>
        names ? `const ${names.replaceAll(' as ', ': ')} = ${chunk};` : `${chunk};`,
      ),
    )
    .replace(/\bimport\("\.\/([^"]+)"\)/g, (whole, name) =>
      call('calls', whole, name, (chunk) => `Promise.resolve().then(() => ${chunk})`),
    )
    .replace(/^export (\{[^}]*\});/m, (_, names) => {
      done.exports = names.split(',').length;
      return `provide(${names.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1')});`;
    });
  checkRelinked(path, output, done);
  const { code } = await transform(linked, {
    ...AS_SCRIPT,
    target: BUNDLE.target,
    platform: 'node',
    treeShaking: false,
  });
  return `function (provide) {"use strict";${code}}`;
}

export async function buildPacks() {
  const { outputFiles, metafile } = await build({
    ...BUNDLE,
    entryPoints: [ENTRY],
    outdir: 'dist',
    format: 'esm',
    splitting: true,
    metafile: true,
    write: false,
    plugins: [packages, noteLicences],
  });
  checkChunksArePlain(metafile);
  const ids = assignIds(metafile.outputs);
  const chunks = await Promise.all(
    outputFiles.map(async ({ path, text }) => {
      const name = basename(path);
      return [ids.get(name), await asFunction(name, text, metafile.outputs[`dist/${name}`], ids)];
    }),
  );
  for (const pack of Object.keys(PACKS)) {
    const own = chunks.filter(([id]) => id.startsWith(`${pack}/`)).map(([id, code]) => `"${id}": ${code}`);
    writeScript(`dist/${pack}.cjs`, `module.exports = {\n${own.join(',\n')}};`);
  }
  // For the test of what a view loads.
  const modules = Object.entries(metafile.outputs).map(([path, { inputs }]) => [
    ids.get(basename(path)),
    Object.keys(inputs),
  ]);
  writeFileSync('dist/chunks.json', JSON.stringify(Object.fromEntries(modules)));
}
