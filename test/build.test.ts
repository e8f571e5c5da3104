import { expect, it } from 'vitest';
import { checkChunksArePlain, checkRelinked, checkSqliteBinary, checkV8Flags } from '../scripts/build/assumptions.mjs';

const importing = (...paths: string[]) => ({ imports: paths.map((path) => ({ path, kind: 'import-statement' })) });

it('fails the build if an import or an export of a chunk was not rewritten', () => {
  const output = { ...importing('b.js'), exports: ['x'] };
  expect(() => checkRelinked('a.js', output, { statements: 1, calls: 0, exports: 1 })).not.toThrow();
  expect(() => checkRelinked('a.js', output, { statements: 0, calls: 0, exports: 1 })).toThrow('statements of a.js');
  expect(() => checkRelinked('a.js', output, { statements: 1, calls: 0, exports: 0 })).toThrow('exports of a.js');
});

it('fails the build for an exported variable, and for chunks in a circle', () => {
  const inputs = { 'src/a.ts': {} };
  expect(() => checkChunksArePlain({ inputs, outputs: {} }, () => 'export let a = 1;')).toThrow('no variable');
  const outputs = { a: importing('b'), b: importing('a') };
  expect(() => checkChunksArePlain({ inputs: {}, outputs })).toThrow('circle (a, b, a)');
});

it.runIf(process.version.startsWith('v20.'))('fails the build if the launcher mistakes a default of V8', () => {
  expect(() => checkV8Flags("V8_DEFAULTS = '--interrupt-budget=1'")).toThrow('--interrupt-budget=1 is a default');
});

it('fails the build if the SQLite package keeps its binaries elsewhere', () => {
  expect(() => checkSqliteBinary(() => 'node_modules/elsewhere.node')).toThrow('keeps its binaries');
});
