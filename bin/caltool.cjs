#!/usr/bin/env node
// Starts the bundle as fast as Node allows: with V8's code cache, and without the modules that a command never uses.
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const DIST = join(__dirname, '..', 'dist');
/** Each takes milliseconds to load, and is imported by code that most commands never run. */
const ON_FIRST_USE = /^node:(child_process|crypto|os|util)$|windows-iana/;

/** Beside the bundle, or where that cannot be written to, in the user's cache. */
function cacheFolders() {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const own = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
  return [join(DIST, 'cache'), ...(own ? [join(own, 'caltool')] : [])];
}

/** A cache is a line of JSON, which names the build and the commands whose code it holds, and then V8's data. */
function readCache(name, build) {
  for (const folder of cacheFolders().reverse()) {
    try {
      if (!fs.existsSync(join(folder, name))) continue;
      const content = fs.readFileSync(join(folder, name));
      const end = content.indexOf(10);
      const head = JSON.parse(content.toString('utf8', 0, end));
      if (head.build === build && head.size === content.length - end - 1)
        return { commands: head.commands, data: content.subarray(end + 1) };
    } catch {}
  }
  return { commands: [], data: undefined };
}

function writeCache(name, head, script) {
  setV8Flags(V8_DEFAULTS);
  for (const folder of cacheFolders()) {
    const temporary = join(folder, `${name}.${process.pid}`);
    try {
      fs.mkdirSync(folder, { recursive: true });
      fs.accessSync(folder, fs.constants.W_OK);
      const data = script.createCachedData();
      const line = Buffer.from(JSON.stringify({ ...head, size: data.length }));
      // V8 copies data that is not aligned.
      const end = Buffer.from('\n'.padStart(8 - (line.length % 8)));
      // V8 trusts what it is given, so a cache must never be found half written.
      fs.writeFileSync(temporary, Buffer.concat([line, end, data]), { flush: true });
      return fs.renameSync(temporary, join(folder, name));
    } catch {
      if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    }
  }
}

/**
 * Node 20 optimises a function after a few hundred calls, and grows its young generation at once. For a view both cost
 * more than they save, since it ends too soon.
 */
const V8_DEFAULTS = '--interrupt-budget=67584 --semi-space-growth-factor=2';
const FOR_SHORT_RUN = '--interrupt-budget=1400000 --semi-space-growth-factor=1';
/** For a view that has more to do than read the index, such as to expand a year of series. */
const FOR_LITTLE_MEMORY = '--interrupt-budget=67584 --semi-space-growth-factor=1';
let v8Flags = V8_DEFAULTS;

function setV8Flags(flags) {
  if (flags === v8Flags || !process.version.startsWith('v20.')) return;
  const { noDeprecation } = process;
  try {
    // node:v8 has the same function, but takes longer to load than this saves in most views. The build checks that this works.
    process.noDeprecation = true;
    process.binding('v8').setFlagsFromString(flags);
    v8Flags = flags;
  } catch {
  } finally {
    process.noDeprecation = noDeprecation;
  }
}

/** V8 takes a code cache, ours or Node's own, only under the flags that it was made with. */
function compiling(work) {
  setV8Flags(V8_DEFAULTS);
  const result = work();
  if (isSingleView()) setV8Flags(FOR_LITTLE_MEMORY);
  return result;
}

const loaded = new Map();
let isSingleView = () => false;

function load(file) {
  if (loaded.has(file)) return loaded.get(file).module.exports;
  const filename = join(DIST, file);
  const { size, mtimeMs } = fs.statSync(filename);
  const name = `${file.replace(/\W+/g, '-')}-${process.version}-${process.arch}`;
  const build = `${filename} ${size} ${mtimeMs}`;
  const cache = readCache(name, build);
  const source = fs.readFileSync(filename).toString('latin1');
  const script = compiling(() => new Script(source, { filename, cachedData: cache.data }));
  const module = { exports: {} };
  loaded.set(file, { module, script, name, build, commands: script.cachedDataRejected ? [] : cache.commands });
  script.runInThisContext()(module, module.exports, requireForBundle, filename, dirname(filename), chunk);
  return module.exports;
}

function requireNow(id) {
  if (id.startsWith('./vendor/')) return load(id);
  return require(id.startsWith('./') ? join(DIST, id) : id);
}

function requireForBundle(id) {
  if (!ON_FIRST_USE.test(id)) return requireNow(id);
  let real;
  const module = () => {
    real ??= compiling(() => requireNow(id));
    return real;
  };
  return new Proxy(
    {},
    {
      get: (_, key) => module()[key],
      ownKeys: () => Reflect.ownKeys(module()),
      getOwnPropertyDescriptor: (_, key) => ({ value: module()[key], enumerable: true, configurable: true }),
    },
  );
}
requireForBundle.resolve = require.resolve;

const chunks = new Map();

/** A chunk's id is its pack and its name. It runs once, and hands over its exports. */
function chunk(id) {
  if (!chunks.has(id)) {
    let provided = {};
    load(`${id.slice(0, id.indexOf('/'))}.cjs`)[id]((exported) => {
      provided = exported;
    });
    chunks.set(id, provided);
  }
  return chunks.get(id);
}

const main = chunk('views/main');
isSingleView = main.isSingleView;
setV8Flags(FOR_SHORT_RUN);

// V8 compiles a function when it first runs, so the cache grows by what each new command needed.
main.finished.then((command) => {
  for (const { script, name, build, commands } of loaded.values()) {
    if (!commands.includes(command)) writeCache(name, { build, commands: [...commands, command] }, script);
  }
  // A view has written all that it has to, and need not wait for V8 to tidy up. Windows writes to a terminal later.
  if (loaded.size === 1 && process.platform !== 'win32') process.exit();
});
