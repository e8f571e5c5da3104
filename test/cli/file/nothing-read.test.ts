import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { vcalendar, vevent } from '../../support/ics.ts';
import { program } from '../../support/program.ts';

async function importing(input: string | Uint8Array, ...command: string[]) {
  const { exitCode, stderr } = await program().run([...command, 'import', '-', '--json'], { input });
  return exitCode === 0 ? 0 : [exitCode, ...JSON.parse(stderr).errors.map(({ code }) => code)];
}

describe('an import in which nothing could be read', () => {
  it.each([
    ['another program’s JSON', '[{"foo": 1}]', 'format-unknown'],
    ['an archive of photos', zipSync({ 'a.jpg': new Uint8Array([0xff, 0xd8, 0, 1]) }), 'format-unknown'],
    ['a table without one date', 'title,date\nx,soon', 'item-skipped'],
    ['a calendar without one start', vcalendar(vevent('UID:a', 'DTSTART:soon')), 'item-skipped'],
  ])('fails for %s', async (_, input, code) => expect(await importing(input, 'file')).toEqual([1, code]));

  it('fails for a table without one valid user', async () => {
    expect(await importing('id,name,email\nmei,Mei,none', 'admin', 'user')).toEqual([1, 'item-skipped']);
  });

  it.each(['[]', 'title,date', vcalendar()])('succeeds for %j, which has nothing to read', async (input) => {
    expect(await importing(input, 'file')).toBe(0);
  });
});
