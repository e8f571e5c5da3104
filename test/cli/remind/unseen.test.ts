import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { vcalendar, vevent } from '../../support/ics.ts';
import { program } from '../../support/program.ts';
import { valarm } from '../../support/reminders.ts';
import { standIn } from '../../support/stand-in.ts';

async function withEvent(...lines: string[]) {
  const cal = program();
  writeFileSync(join(cal.dir, 'in.ics'), vcalendar(vevent('UID:one', ...lines)));
  await cal.text('file', 'import', 'in.ics');
  /** Starts the daemon, and gives a function for what it has written on stderr so far. */
  const daemon = (words: string[], env = {}) => {
    const running = cal.run(['remind', '--daemon', ...words], { env });
    onTestFinished(async () => {
      running.kill();
      await running;
    });
    let heard = '';
    running.stderr.on('data', (text) => {
      heard += text;
    });
    return () => heard;
  };
  return { ...cal, daemon };
}

describe.skipIf(process.platform === 'darwin')('a screen reminder that no notification shows', () => {
  const dentist = () => withEvent('SUMMARY:Dentist', 'DTSTART:20270301T081000', valarm(':-PT15M'));

  it('stays due on a desktop until notify-send is there and works', async () => {
    const { run, dir } = await dentist();
    const desktop = standIn('notify-send');
    const remind = (PATH: string) => run(['remind'], { env: { PATH, DISPLAY: 'stand-in' } });
    const withNotifier = `${desktop.folder}:${process.env.PATH}`;
    expect(await remind(dir)).toMatchObject({
      exitCode: 3,
      stderr: expect.stringMatching(/Dentist.*notify-send was not found/),
    });
    desktop.failWith('no bus');
    expect(await remind(withNotifier)).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('no bus') });
    desktop.failWith('');
    expect(await remind(withNotifier)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('Dentist') });
    expect(desktop.calls()).toHaveLength(1);
  });

  it('stays due if its line is thrown away, and is delivered to a script that reads it', async () => {
    const { run, dir } = await dentist();
    expect((await run(['remind'], { env: { PATH: dir }, stdout: 'ignore' })).exitCode).toBe(3);
    const { stdout, stderr } = await run(['remind', '--json'], { env: { PATH: dir, DISPLAY: 'stand-in' } });
    expect([JSON.parse(stdout).length, stderr]).toEqual([1, expect.stringContaining('notify-send was not found')]);
  });

  it('is foreseen when the daemon is installed', async () => {
    const { run, dir } = program();
    const install = async (PATH: string) => (await run(['remind', 'install', '--dry-run'], { env: { PATH } })).stderr;
    expect(await install(dir)).toContain('notify-send was not found');
    expect(await install(standIn('notify-send').folder)).not.toContain('notify-send');
  });

  it('is tried again by a daemon that writes to the journal', async () => {
    const { daemon, dir } = await dentist();
    await expect.poll(daemon([], { PATH: dir, JOURNAL_STREAM: '8:1' }), { timeout: 30_000 }).toContain('tried again');
  });
});

describe('a series with too many occurrences', () => {
  const NOTICE = '"Tick" repeats too often to show in full: it stops after 10,000 occurrences.';
  const ticking = (...more: string[]) =>
    withEvent('SUMMARY:Tick', 'DTSTART:20270201T000000Z', 'DURATION:PT1S', 'RRULE:FREQ=SECONDLY', ...more);

  it.each([':-PT15M', ':-P20D'])('is named once by each way of reminding, with the trigger %s', async (trigger) => {
    const { run, daemon } = await ticking(valarm(trigger));
    for (const words of [['remind'], ['remind', '--dry-run'], ['remind', 'list', '--json']])
      expect((await run(words)).stderr.split(NOTICE)).toHaveLength(2);
    await expect.poll(daemon(['--json']), { timeout: 30_000 }).toContain(NOTICE);
  });

  it('is no concern of reminding if it has no alarm, but is named by every other reader', async () => {
    const { run, text } = await ticking();
    expect((await run(['remind'])).stderr).toBe('');
    await text('admin', 'user', 'add', 'bob', '--name', 'Bob', '--email', 'bob@example.org');
    for (const line of [
      'view free --to tue',
      'view free --to tue --of ann --user bob',
      'view conflicts --to tue',
      'file export --expand --to tue --dry-run out.ics',
      'schedule meeting Talk --attendees bob --to tue',
    ])
      expect((await run(line.split(' '))).stderr, line).toContain('repeats too often to show in full');
  });
});
