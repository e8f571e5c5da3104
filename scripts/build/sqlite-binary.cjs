// Where the SQLite package keeps its binary for a system, below the folder that holds node_modules.
module.exports = (platform, arch) =>
  `node_modules/@photostructure/sqlite/prebuilds/${platform}-${arch}/@photostructure+sqlite.glibc.node`;
