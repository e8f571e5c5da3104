// A quick start rests on three things that nobody promises. Each is checked here, and the build fails if one is untrue.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

function assume(holds, what) {
  if (!holds) throw new Error(`The build assumes that ${what}, and that is no longer so.`);
}

/** That a chunk was relinked whole: `linked` counts what was rewritten, and `output` is esbuild's account of the chunk. */
export function checkRelinked(path, { imports, exports }, linked) {
  const count = (kind) => imports.filter((one) => one.kind === kind && !one.external).length;
  const stated = { statements: count('import-statement'), calls: count('dynamic-import'), exports: exports.length };
  for (const [part, number] of Object.entries(stated))
    assume(linked[part] === number, `esbuild writes the ${part} of ${path} in the form that packs.mjs rewrites`);
}

/** Chunks hand each other plain values, once. That is wrong for an export that changes, and for chunks in a circle. */
export function checkChunksArePlain({ inputs, outputs }, read = (path) => readFileSync(path, 'utf8')) {
  for (const path of Object.keys(inputs).filter((one) => one.startsWith('src/')))
    assume(!/^export (let|var) /m.test(read(path)), `${path} exports no variable`);
  const finished = new Set();
  const visit = (path, above) => {
    assume(!above.includes(path), `no chunks import each other in a circle (${[...above, path].join(', ')})`);
    if (finished.has(path)) return;
    for (const { path: next, kind, external } of outputs[path].imports)
      if (kind === 'import-statement' && !external) visit(next, [...above, path]);
    finished.add(path);
  };
  for (const path of Object.keys(outputs)) visit(path, []);
}

/** On Node 20 alone, the launcher sets V8's flags through `process.binding`, and later puts back what it takes for the defaults. */
export function checkV8Flags(launcher = readFileSync('bin/caltool.cjs', 'utf8')) {
  if (!process.version.startsWith('v20.')) return;
  const node = (...words) => execFileSync(process.execPath, words, { encoding: 'utf8' });
  const setter = node('--no-deprecation', '--print', 'typeof process.binding("v8").setFlagsFromString');
  assume(setter.trim() === 'function', 'process.binding("v8") can set flags');
  const options = node('--v8-options');
  for (const flag of /V8_DEFAULTS = '(.*)'/.exec(launcher)[1].split(' '))
    assume(options.includes(`default: ${flag}\n`), `${flag} is a default of V8`);
}

/** load-sqlite.cjs opens the package's binary by its path, and uses its class as it comes. */
export function checkSqliteBinary(pathOn = createRequire(import.meta.url)('./sqlite-binary.cjs')) {
  assume(existsSync(pathOn('linux', 'x64')), 'the SQLite package keeps its binaries where sqlite-binary.cjs says');
  const require = createRequire(resolve('package.json'));
  let loaded;
  try {
    loaded = require('@photostructure/sqlite');
  } catch {
    // The package has no binary for this system, which the program says when it starts.
    return;
  }
  const addon = require.cache[resolve(pathOn(process.platform, process.arch))]?.exports;
  const isSame = !addon || addon.DatabaseSync?.prototype === loaded.DatabaseSync.prototype;
  assume(isSame, 'the SQLite package’s DatabaseSync is its binary’s');
}
