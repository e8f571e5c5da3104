import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { program } from '../support/program.ts';
import { scratchDir } from '../support/scratch.ts';

const MODULES_BY_CHUNK = JSON.parse(readFileSync(new URL('../../dist/chunks.json', import.meta.url), 'utf8'));

const PROBE = `
  const before = new Set(process.moduleLoadList);
  const used = [];
  for (const name of ['DateTimeFormat', 'Segmenter', 'Collator', 'NumberFormat', 'Locale']) {
    const real = Intl[name];
    Object.defineProperty(Intl, name, { get: () => (used.push('Intl.' + name), real) });
  }
  process.on('exit', () => {
    const builtIn = process.moduleLoadList.filter((name) => !before.has(name)).map((name) => name.replace('NativeModule ', 'node:'));
    require('node:fs').writeFileSync(process.env.PROBE_FILE, JSON.stringify([...used, ...builtIn]));
  });`;

/** What a run loads: files of dist/, modules of the program and of Node, and parts of Intl. */
async function loadedBy(cal, words: string[]) {
  const [coverage, probe] = [scratchDir(), scratchDir()];
  writeFileSync(join(probe, 'probe.cjs'), PROBE);
  const env = {
    NODE_V8_COVERAGE: coverage,
    NODE_OPTIONS: `--require ${join(probe, 'probe.cjs')}`,
    PROBE_FILE: join(probe, 'used'),
  };
  const { exitCode, stderr } = await cal.run(words, { env });
  expect([exitCode, stderr]).toEqual([0, '']);
  const scripts = JSON.parse(readFileSync(join(coverage, readdirSync(coverage)[0]), 'utf8')).result;
  const own = scripts.filter(({ url }) => /\/(dist|node_modules)\//.test(url));
  const chunks = own.flatMap(({ functions }) =>
    functions.filter(({ ranges }) => ranges[0].count > 0).map(({ functionName }) => functionName),
  );
  return {
    files: own.map(({ url }) => url.replace(/.*\/dist\//, '')),
    modules: chunks.flatMap((name) => (Object.hasOwn(MODULES_BY_CHUNK, name) ? MODULES_BY_CHUNK[name] : [])),
    runtime: JSON.parse(readFileSync(env.PROBE_FILE, 'utf8')),
  };
}

const HEAVY =
  /^src\/(interchange|sync|net|mail|server|browse|commands\/prompt|model\/input\/(grammar|phrase)|model\/recurrence\/(expand|rule-times)|store\/postgres)|cli-table3/;
/** Raise this only with a look at the benchmark. */
const MOST_MODULES = 150;

it.each([
  [[]],
  [['view', 'month', '2027-03']],
  [['view', 'month', '--json']],
  [['view', 'week']],
  [['view', 'day', 'tue']],
  [['view', 'list', '--from', '2027-03-01', '--to', '2027-03-31']],
  [['view', 'now']],
  [['find', 'dentist']],
])('caltool %j loads no parser, recurrence engine, prompt, validator, network code or Intl', async (words) => {
  const cal = program({ LANG: 'en_US.UTF-8' });
  await cal.text('schedule', 'appointment', 'Choir', '--date', 'tue', '--time', '19:00', '--repeat', 'weekly');
  await cal.text('schedule', 'appointment', 'Dentist', '--date', 'tue', '--time', '9:00', '--category', 'health');
  await cal.text('options', 'set', 'clock', '24');
  await cal.text(...words);

  const { files, modules, runtime } = await loadedBy(cal, words);
  expect(files).toEqual(['views.cjs']);
  expect(modules).toContain('src/store/files/read-slots.ts');
  expect(modules.filter((path) => HEAVY.test(path))).toEqual([]);
  expect(modules.length).toBeLessThanOrEqual(MOST_MODULES);
  expect(runtime.filter((name) => /^(Intl|node:(crypto|net|http|tty|stream|child_process|zlib)$)/.test(name))).toEqual(
    [],
  );
});

it('loads the data of holidays only for a year that has not been seen', async () => {
  const cal = program({ LANG: 'en_US.UTF-8' });
  await cal.text('options', 'set', 'holidays', 'DE-BY');
  expect(await cal.text('view', 'month')).toContain('Good');
  expect((await loadedBy(cal, ['view', 'month'])).files).toEqual(['views.cjs']);
  expect((await loadedBy(cal, ['view', 'month', '2031-05'])).files).toContain('vendor/date-holidays.cjs');
  expect((await loadedBy(cal, ['view', 'month', '2031-06'])).files).toEqual(['views.cjs']);
});
