import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fixture, unfold } from '../../interchange/support/transfer.ts';
import { vcalendar, vevent } from '../../support/ics.ts';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';
import { terminal } from '../../support/terminal.ts';

async function holding(input = vcalendar(vevent('UID:a', 'SUMMARY:Dentist', 'DTSTART:20270304T090000Z'))) {
  const cal = program();
  await cal.run(['file', 'import', '-'], { input });
  return cal;
}

describe('file export', () => {
  it('writes the same to stdout and to a private file', async () => {
    const cal = await holding();
    const { stdout, stderr } = await cal.run(['file', 'export'], { stripFinalNewline: false });
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^BEGIN:VCALENDAR\r\n.*Dentist.*END:VCALENDAR\r\n$/s), '']);
    expect(await cal.text('file', 'export', 'out.ics')).toBe('Exported 1 item of personal to out.ics.');
    expect(readFileSync(join(cal.dir, 'out.ics'), 'utf8')).toBe(stdout);
    expect(statSync(join(cal.dir, 'out.ics')).mode & 0o777).toBe(0o600);
  });

  it('gives one JSON value however it is called', async () => {
    const cal = await holding();
    expect(await cal.json('file', 'export')).toMatchObject([
      { title: 'Dentist', ical: expect.stringContaining('UID:a') },
    ]);
    expect(await cal.json('file', 'export', 'a.ics')).toEqual({
      path: join(cal.dir, 'a.ics'),
      format: 'ics',
      items: 1,
      skipped: [],
    });
    const { content } = await cal.json('file', 'export', '--format', 'ics');
    expect(content).toBe(readFileSync(join(cal.dir, 'a.ics'), 'utf8'));
  });

  it('replaces the file behind a link, and keeps its mode', async () => {
    const cal = await holding();
    const [real, link] = [join(cal.dir, 'real.ics'), join(cal.dir, 'link.ics')];
    writeFileSync(real, 'old');
    chmodSync(real, 0o644);
    symlinkSync(real, link);
    await cal.text('file', 'export', 'link.ics');
    expect([lstatSync(link).isSymbolicLink(), statSync(real).mode & 0o777]).toEqual([true, 0o644]);
    expect(readFileSync(real, 'utf8')).toContain('Dentist');
  });

  it('writes nothing on a dry run or a violation', async () => {
    const cal = await holding();
    expect(await cal.text('file', 'export', 'a.ics', '--dry-run')).toBe('Would export 1 item of personal to a.ics.');
    expect(await cal.codes('file', 'export', 'a.ics', '-c', 'nope')).toEqual(['calendar-unknown']);
    expect(await cal.codes('file', 'export', 'no/a.ics', '--format', 'pdf')).toEqual([
      'format-invalid',
      'path-invalid',
    ]);
    expect(await cal.codes('file', 'export', 'home/calendars/ann/personal/all.ics')).toEqual(['path-invalid']);
    expect(readdirSync(cal.dir)).toEqual(['home']);
  });

  it('gives of another user’s calendar only what may be seen, occurrence by occurrence', async () => {
    const secret = (uid: string, ...lines: string[]) =>
      vevent(`UID:secret-${uid}`, 'LOCATION:secret', 'DESCRIPTION:secret', 'X-NOTE:secret', ...lines);
    const cal = await holding(
      vcalendar(
        vevent('UID:secret-a', 'SUMMARY:Open', 'DTSTART:20270304T090000Z', 'RRULE:FREQ=DAILY;COUNT=3'),
        secret('a', 'SUMMARY:secret', 'RECURRENCE-ID:20270305T090000Z', 'CLASS:PRIVATE'),
        secret('b', 'SUMMARY:secret', 'DTSTART:20270310T090000Z', 'CLASS:CONFIDENTIAL'),
        secret(
          'c',
          'SUMMARY:Titled',
          'DTSTART:20270311T090000Z',
          'CLASS:CONFIDENTIAL',
          'X-CALTOOL-SECURITY:title-only',
        ),
      ),
    );
    await cal.text('admin', 'user', 'add', 'bob', '--name', 'Bob', '--email', 'bob@example.org');
    const asBob = (format: string) => cal.text('file', 'export', '--of', 'ann', '--user', 'bob', '--format', format);
    const [ics, csv, json] = [await asBob('ics'), await asBob('csv'), await asBob('json')];
    expect(ics + csv + json).not.toContain('secret');
    expect(JSON.parse(json).map(({ start, title }) => `${start.slice(8, 10)} ${title}`)).toEqual([
      '04 Open',
      '06 Open',
      '10 Busy',
      '11 Titled',
    ]);
  });

  it('gives CSV a row for each occurrence of a range, and else says that a series is one row', async () => {
    const cal = await holding(fixture('ics/until-in-utc.ics'));
    const whole = await cal.run(['file', 'export', '--format', 'csv']);
    expect([whole.stdout.split('\n').length, whole.stderr]).toEqual([
      2,
      expect.stringContaining('first date of 1 series'),
    ]);
    const rows = await cal.text('file', 'export', '--format', 'csv', '--from', '2026-01-06', '--to', '2026-12-31');
    expect(rows.match(/^Course,.{16}/gm)).toEqual(['Course,2026-01-06,10:00', 'Course,2026-01-07,10:00']);
  });

  it('cuts no character where the text is too large to hold', async () => {
    const details = '会議🎉'.repeat(150_000);
    const items = ['a', 'b'].map((uid) => vevent(`UID:${uid}`, 'DTSTART:20270304T090000Z', `DESCRIPTION:${details}`));
    const { content } = await (await holding(vcalendar(...items))).json('file', 'export', '--format', 'ics');
    expect(unfold(content).filter((line) => line === `DESCRIPTION:${details}`)).toHaveLength(2);
  });

  it.skipIf(lacksProgram('tmux')).each([
    ['/dev/stdout', 'ics'],
    ['/dev/tty', 'csv'],
    ['-', 'csv'],
  ])('lets no title steer a terminal through %s as %s, and leaves it as it is in a pipe', async (path, format) => {
    const cal = await holding(fixture('ics/control-characters.ics'));
    const screen = await terminal(cal, ['file', 'export', path, '--format', format]);
    expect(await screen.waitFor('[exit 0]')).toContain('red\ufffd[31m\ufffd]0;title\ufffd alert');
    expect(await cal.text('file', 'export', '--format', format)).toContain('red\x1b[31m\x1b]0;title\x07 alert');
  });

  it.skipIf(lacksProgram('tmux'))('lets no title steer a terminal', async () => {
    const screen = await terminal(await holding(fixture('ics/control-characters.ics')), ['file', 'export']);
    expect(await screen.waitFor('[exit 0]')).toContain('SUMMARY:red\ufffd[31m\ufffd]0;title\ufffd alert');
  });
});
