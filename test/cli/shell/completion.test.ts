import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { lacksProgram } from '../../support/outside.ts';
import { LAUNCHER, NODE, program } from '../../support/program.ts';

const offered = async (cal, line: string) =>
  (await cal.json('completion', 'zsh', `--suggest=${line}`)).candidates.map(({ value }) => value);

describe('what is offered', () => {
  it.each([
    ['caltool und', ['undo']],
    ['caltool --json view mo', ['month']],
    ['caltool file new x --col', ['--color']],
    ['caltool file new x --color=b', ['--color=black', '--color=brown', '--color=blue']],
    ['caltool options set meeting-l', ['meeting-limit']],
    ['caltool options set clock ', ['12', '24']],
    ['caltool options set second-zone Asia/Tok', ['Asia/Tokyo']],
    ['caltool options set max', []],
    ['caltool admin options set max', ['max-id-length']],
    ['caltool view list --sort start,ti', ['start,title']],
    ['caltool view list --kind=task,ev', ['--kind=task,event']],
    ['caltool schedule task x --security public,', []],
    ['caltool nonsense ', []],
    ['caltool view day -c ', []],
  ])('after %j is %j, and makes no config dir', async (line, values) => {
    const cal = program();
    expect(await offered(cal, line)).toEqual(values);
    expect(existsSync(cal.home)).toBe(false);
  });

  it('comes from the data of the config dir on the line', async () => {
    const cal = program();
    const { id } = await cal.json(
      'schedule',
      'appointment',
      'Dentist',
      '--date',
      'fri',
      '--time',
      '9',
      '--category',
      'health',
    );
    const task = await cal.json('schedule', 'task', 'Taxes');
    await cal.text('view', 'filter', 'save', 'mine', '--category', 'health');
    const elsewhere = program();
    const after = (rest: string) => offered(elsewhere, `caltool --home '${cal.home}' ${rest}`);
    expect(await after('edit delete ')).toEqual([id.slice(0, 4), task.id.slice(0, 4)]);
    expect(await after(`edit delete x ${id.slice(0, 5)}`)).toEqual([id.slice(0, 5)]);
    expect(await after('done ')).toEqual([task.id.slice(0, 4)]);
    expect(await after('view week --category ')).toEqual(['health']);
    expect(await after('view list m')).toEqual(['meetings', 'mine']);
    expect(await after('view list --attendee bob,a')).toEqual(['bob,ann']);
    expect(await offered(cal, 'caltool --home $HOME/home view week --category ')).toEqual(['health']);
  });
});

const AWKWARD = 'x $(touch pwned) `touch pwned` a:b=c \'d\' "e" !f *;会';

const SHELLS = {
  bash: { start: ['bash', '--norc'], load: 'unset HISTFILE; source <(caltool completion bash)' },
  zsh: { start: ['zsh', '-f'], load: 'autoload compinit; compinit -uD; source <(caltool completion zsh)' },
  fish: { start: ['fish', '--no-config', '--private'], load: 'caltool completion fish | source' },
};

/** A real shell in a terminal. Its `caltool` completes as the real one does, and otherwise only notes its arguments. */
async function shellOn(cal, { start, load }) {
  const [bin, noted] = [join(cal.dir, 'bin'), join(cal.dir, 'noted')];
  mkdirSync(bin);
  const launcher = `#!/bin/sh\n[ "$1" = completion ] && exec '${NODE}' '${LAUNCHER}' "$@"\nprintf '%s\\n' "$@" >> '${noted}'\n`;
  writeFileSync(join(bin, 'caltool'), launcher, { mode: 0o755 });
  const options = { cwd: cal.dir, extendEnv: false, env: { ...cal.env, PATH: `${bin}:${cal.env.PATH}` } };
  const tmux = (...words) => execa('tmux', ['-u', '-f', '/dev/null', '-S', join(cal.dir, 'tmux'), ...words], options);
  await tmux('new-session', '-d', '-x', '200', ...start);
  onTestFinished(() => tmux('kill-server'));
  const shows = (text) =>
    vi.waitFor(async () => expect((await tmux('capture-pane', '-p')).stdout).toContain(text), {
      timeout: 20_000,
      interval: 50,
    });
  const type = (text) => tmux('send-keys', '-l', '--', text);
  await type(`${load}; echo load''ed\r`);
  await shows('loaded');
  /** The last argument that the program gets after this, a Tab and Enter. */
  const completed = async (line) => {
    writeFileSync(noted, '');
    await type(`${line}\t\r`);
    await vi.waitFor(() => expect(readFileSync(noted, 'utf8')).toMatch(/\n$/), { timeout: 20_000, interval: 50 });
    return readFileSync(noted, 'utf8').split('\n').at(-2);
  };
  return { completed, type, shows };
}

describe.each(Object.keys(SHELLS))('in %s', (name) => {
  it.skipIf(lacksProgram(name, 'tmux'))(
    'Tab completes names, ids and paths, and users’ text stays text',
    async () => {
      const cal = program();
      const { id } = await cal.json('schedule', 'task', '$(touch pwned) one', '--category', AWKWARD);
      await cal.text('schedule', 'task', '`touch pwned` two');
      await cal.text('file', 'new', 'work: 2027');
      writeFileSync(join(cal.dir, 'holidays.ics'), '');
      const { completed, type, shows } = await shellOn(cal, SHELLS[name]);

      expect(await completed('caltool view mo')).toBe('month');
      expect(await completed('caltool view day --not-c')).toBe('--not-category');
      expect(await completed(`caltool done ${id.slice(0, 3)}`)).toBe(id.slice(0, 4));
      expect(await completed('caltool file import holi')).toBe('holidays.ics');
      expect(await completed('caltool view day --calendar=wo')).toBe('--calendar=work: 2027');
      expect(await completed('caltool file close work:\\ 2')).toBe('work: 2027');
      for (const quote of ['', '"', "'"])
        expect(await completed(`caltool view day --category ${quote}x`)).toBe(AWKWARD);
      await type('clear\rcaltool done \t\t\t');
      await shows('$(touch pwned) one');
      expect(existsSync(join(cal.dir, 'pwned'))).toBe(false);
    },
    120_000,
  );
});
