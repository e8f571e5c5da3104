// Builds dist/: the program, the large packages that it loads on demand, the full-screen view's host, and the library.
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { checkSqliteBinary, checkV8Flags } from './build/assumptions.mjs';
import { noteLicences, writeLicences } from './build/licences.mjs';
import { buildVendorFiles } from './build/packages.mjs';
import { buildPacks } from './build/packs.mjs';
import { BUNDLE } from './build/script.mjs';

/** The banner serves the CommonJS packages inside. */
const AS_MODULE = {
  ...BUNDLE,
  format: 'esm',
  banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
};

const withoutDevtools = {
  name: 'without-devtools',
  setup: (bundler) => bundler.onLoad({ filter: /ink[\\/]build[\\/]devtools\.js$/ }, () => ({ contents: '' })),
};

/** Ink awaits at its top level, which only an ES module can load. */
function buildInkHost() {
  writeFileSync(
    'dist/browse.cjs',
    "exports.browse = async (...given) => (await import('./browse.mjs')).browse(...given);\n",
  );
  return build({
    ...AS_MODULE,
    entryPoints: ['src/browse/main.tsx'],
    outfile: 'dist/browse.mjs',
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
    plugins: [withoutDevtools, noteLicences],
  });
}

checkV8Flags();
checkSqliteBinary();
for (const old of ['cache', 'vendor', 'library']) rmSync(`dist/${old}`, { recursive: true, force: true });
await buildPacks();
await Promise.all([
  ...buildVendorFiles(),
  buildInkHost(),
  build({
    ...AS_MODULE,
    entryPoints: ['src/index.ts'],
    outdir: 'dist/library',
    splitting: true,
    external: ['@photostructure/sqlite'],
    plugins: [noteLicences],
  }),
]);
writeLicences();
