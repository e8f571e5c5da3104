// The SQLite package, as the bundle loads it. Its own search for a binary takes milliseconds, so the usual one is
// opened directly. That relies on the package's layout, so its version is pinned and assumptions.mjs checks it.
const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');
const binaryOn = require('./sqlite-binary.cjs');

function load() {
  const binary = binaryOn(process.platform, process.arch);
  for (
    let folder = __dirname;
    folder !== dirname(folder) && !existsSync('/etc/alpine-release');
    folder = dirname(folder)
  ) {
    if (!existsSync(join(folder, binary))) continue;
    try {
      const addon = { exports: {} };
      process.dlopen(addon, join(folder, binary));
      return addon.exports;
    } catch {
      break;
    }
  }
  return require('@photostructure/sqlite');
}

module.exports = { DatabaseSync: load().DatabaseSync };
