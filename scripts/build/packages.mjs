// How the program gets each package: in its own chunks, from a file in dist/vendor, or from node_modules.
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { noteLicences } from './licences.mjs';
import { AS_SCRIPT, BUNDLE, writeScript } from './script.mjs';

/** Small, and needed by most commands. */
const INLINED = /^(chalk|commander|cli-table3|date-fns|@date-fns)(\/|$)/;
/** Native, or only for long-running commands. */
const INSTALLED = /^(node:|(pg|fastify|@photostructure)(\/|$))/;
/** Packages that the program reaches through a loader, which alone imports the package itself. */
const LOADERS = new Map([
  ['@photostructure/sqlite', resolve('scripts/build/load-sqlite.cjs')],
  ['string-width', resolve('scripts/build/load-string-width.mjs')],
]);

/** Taken as ES modules, like all that they need. In its CommonJS form, date-holidays throws for the Chinese calendar. */
const MODULES_ONLY = new Set(['date-holidays']);

const vendored = new Map();

export const packages = {
  name: 'packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, importer }) => {
      if (importer.includes('node_modules') || INLINED.test(path)) return undefined;
      if (LOADERS.has(path) && importer !== LOADERS.get(path)) return { path: LOADERS.get(path) };
      if (INSTALLED.test(path)) return { path, external: true };
      const file = `vendor/${path.replaceAll(/\W+/g, '-').replace(/^-/, '')}.cjs`;
      vendored.set(file, path);
      return { path: `./${file}`, external: true };
    });
    bundler.onResolve({ filter: /\/browse\/main\.tsx$/ }, () => ({ path: './browse.cjs', external: true }));
    // The program decides on colour itself, and chalk's own guess would load the whole of Node's networking.
    bundler.onLoad({ filter: /supports-color[\\/]index\.js$/ }, () => ({ contents: 'export default {};' }));
  },
};

/** Each file is an ES module in CommonJS form, whichever the package was. */
export function buildVendorFiles() {
  return [...vendored].map(async ([file, path]) => {
    const { outputFiles } = await build({
      ...BUNDLE,
      ...AS_SCRIPT,
      stdin: {
        contents: `const all = require(${JSON.stringify(path)}); module.exports = { default: all, ...all, __esModule: true };`,
        resolveDir: '.',
      },
      ...(MODULES_ONLY.has(path) && { conditions: ['import'] }),
      define: { 'import.meta.url': 'importMetaUrl' },
      banner: { js: 'const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
      write: false,
      plugins: [noteLicences],
    });
    writeScript(`dist/${file}`, outputFiles[0].text);
  });
}
