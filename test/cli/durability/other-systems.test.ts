import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { lacksProgram } from '../../support/outside.ts';
import { LAUNCHER, NODE } from '../../support/program.ts';
import { scratchDir, snapshot } from '../../support/scratch.ts';
import { machine } from '../../support/team.ts';

const titles = async (cal) => (await cal.get('view list')).map(({ title }) => title);

/** The environment under which the C library's functions are replaced by these, as another system would answer. */
async function preloading(source: string) {
  const library = join(scratchDir(), 'system.so');
  const headers = ['dlfcn', 'errno', 'fcntl', 'stdarg', 'stdio', 'stdlib', 'string', 'sys/stat'];
  const input = `#define _GNU_SOURCE\n${headers.map((name) => `#include <${name}.h>\n`).join('')}${source}`;
  await execa('gcc', ['-shared', '-fPIC', '-x', 'c', '-', '-o', library, '-ldl'], { input });
  return { env: { LD_PRELOAD: library } };
}

const refusingLocks = (errno: string) => `
  int fcntl64(int descriptor, int command, ...) {
    va_list rest; va_start(rest, command); void *argument = va_arg(rest, void *); va_end(rest);
    if (command == F_SETLK || command == F_SETLKW || command == F_GETLK) { errno = ${errno}; return -1; }
    return ((int (*)(int, int, void *)) dlsym(RTLD_NEXT, "fcntl64"))(descriptor, command, argument);
  }`;

describe.skipIf(process.platform !== 'linux' || lacksProgram('gcc'))('a file system', () => {
  it.each(['ENOLCK', 'EOPNOTSUPP'])(
    'that answers a lock with %s shows everything, and refuses a change',
    async (errno) => {
      const cal = machine();
      await cal.say('schedule event Fair --date tue');
      const [before, system] = [snapshot(cal.home), await preloading(refusingLocks(errno))];
      const view = await cal.attempt('view list', system);
      expect([view.exitCode, view.stdout, view.stderr]).toEqual([
        0,
        expect.stringContaining('Fair'),
        expect.stringContaining('cannot lock files'),
      ]);
      const change = await cal.attempt('schedule task Late --json', system);
      expect([change.exitCode, JSON.parse(change.stderr).errors[0].code]).toEqual([3, 'storage-no-locks']);
      expect(snapshot(cal.home)).toEqual(before);
      expect(readdirSync(cal.home).filter((name) => name.endsWith('.tmp'))).toEqual([]);
    },
  );

  const refusingRenames = (times: number) => `
    int rename(const char *from, const char *to) {
      static int refused = 0;
      if (strstr(to, ".ics") && refused++ < ${times}) { errno = EBUSY; return -1; }
      return ((int (*)(const char *, const char *)) dlsym(RTLD_NEXT, "rename"))(from, to);
    }`;

  it('that will not replace an open file is waited for, and otherwise the next command completes the change', async () => {
    const cal = machine();
    expect((await cal.attempt('schedule event A --date tue', await preloading(refusingRenames(3)))).exitCode).toBe(0);
    const held = await cal.attempt('schedule event B --date wed', await preloading(refusingRenames(99)));
    expect([held.exitCode, held.stderr]).toEqual([3, expect.stringContaining('another program has the file open')]);
    expect(await titles(cal)).toEqual(['A', 'B']);
  });

  it('that flushes only what is open for writing, and no folder, still has a new item flushed', async () => {
    const cal = machine();
    const log = join(cal.dir, 'flushed');
    const system = await preloading(`
      int fsync(int descriptor) {
        if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) { errno = EPERM; return -1; }
        char link[64]; sprintf(link, "/proc/self/fd/%d", descriptor);
        FILE *log = fopen("${log}", "a"); fprintf(log, "%s\\n", realpath(link, NULL)); fclose(log);
        return 0;
      }`);
    await cal.say('view list');
    expect((await cal.attempt('schedule event Fair --date tue', system)).exitCode).toBe(0);
    expect(readFileSync(log, 'utf8')).toMatch(/calendars\/ann\/personal\/\.caltool-.*\.tmp/);
  });
});

describe('names that Windows reserves', () => {
  /** Only the name of the platform is pretended. */
  function asWindows(cal) {
    const script = join(cal.dir, 'windows.cjs');
    const sqlite = JSON.stringify(join(dirname(LAUNCHER), '../node_modules/@photostructure/sqlite'));
    writeFileSync(script, `require(${sqlite}); Object.defineProperty(process, 'platform', { value: 'win32' });`);
    return { env: { NODE_OPTIONS: `--require ${script}` } };
  }

  it.each([
    ['file new con', 'name-invalid'],
    ['file new "Work: 2027"', 'name-invalid'],
    ['file rename personal LPT1.old', 'name-invalid'],
    ['admin user add aux --name Aux --email aux@example.org', 'id-invalid'],
  ])('"%s" is refused there with %s, and allowed elsewhere', async (line, code) => {
    const cal = machine();
    const { stderr } = await cal.attempt(`${line} --json`, asWindows(cal));
    expect(JSON.parse(stderr).errors).toMatchObject([{ code, message: expect.stringContaining('on Windows') }]);
    expect((await cal.attempt(line)).exitCode).toBe(0);
  });

  it('are avoided for an opened folder, and refused whole in a backup from another system', async () => {
    const [there, cal] = [machine(), machine()];
    mkdirSync(join(cal.dir, 'nul'));
    expect((await cal.attempt('file open ./nul', asWindows(cal))).stdout).toContain('_nul');
    await there.say('file new prn');
    await there.say(`file backup ${cal.dir}/all.tar.gz`);
    const { exitCode, stderr } = await cal.attempt('file restore all.tar.gz --yes', asWindows(cal));
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('"prn" cannot name')]);
    expect(existsSync(join(cal.home, 'calendars/ann/prn'))).toBe(false);
  });
});

it('a system that cannot load the SQLite binary is told which systems can', async () => {
  const { dir, env } = machine();
  const root = dirname(dirname(LAUNCHER));
  const sqlite = 'node_modules/@photostructure/sqlite';
  for (const part of ['bin', 'dist', `${sqlite}/package.json`, `${sqlite}/dist`, 'node_modules/node-gyp-build'])
    cpSync(join(root, part), join(dir, part), { recursive: true });
  const run = (...words: string[]) =>
    execa(NODE, [join(dir, 'bin/caltool.cjs'), ...words], { env, extendEnv: false, reject: false });
  const { exitCode, stderr } = await run('view', 'list', '--json');
  expect([exitCode, JSON.parse(stderr).errors[0]]).toMatchObject([
    3,
    { code: 'sqlite-unavailable', message: expect.stringMatching(/glibc 2\.29.*FreeBSD or 32-bit Arm/) },
  ]);
  expect((await run('--help')).exitCode).toBe(0);
});
