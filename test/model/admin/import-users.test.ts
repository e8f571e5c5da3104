import { describe, expect, it } from 'vitest';
import { readUserRows } from '../../../src/interchange/csv/read-users.ts';
import { importUsers } from '../../../src/model/admin/add-users.ts';
import { fixture, refusal } from '../../interchange/support/transfer.ts';
import { model } from '../../support/model.ts';

const USERS = fixture('csv/users.csv').toString();
const load = (cal, text: string, strict = false, more = {}) =>
  cal.apply((workspace) => importUsers(workspace, readUserRows(Buffer.from(text), []).rows, strict), more);

describe('importing users', () => {
  it('registers each with a calendar, and none twice', async () => {
    const cal = await model();
    await load(cal, USERS);
    expect((await cal.workspace()).directory.users.slice(1)).toMatchObject([
      { id: 'bob', phone: '805-555-0142', zone: null, admin: false },
      { id: 'zoe', name: 'Zoë Müller, Jr.', zone: 'Europe/Berlin', admin: true },
    ]);
    expect(await cal.store.calendars('zoe')).toMatchObject([{ name: 'personal' }]);
    expect(await load(cal, USERS)).toEqual({ added: [], unchanged: 2, skipped: [] });
  });

  it.each([
    'Login;First Name;Last Name;E-mail Address',
    'Identifiant;Prénom;Nom;Courriel',
    'Usuario;Nombre;Apellidos;Correo',
  ])('joins the halves of a name under %s', async (header) => {
    const { added } = await load(await model(), `${header}\nmei;Mei;Ito;mei@example.org`);
    expect(added).toMatchObject([{ id: 'mei', name: 'Mei Ito' }]);
  });

  it('skips each row at fault by its line, and changes nobody', async () => {
    const cal = await model();
    const rows = [
      '../up,Up,up@example.org',
      'BOB,Other,o@example.org',
      'rob,Rob,BOB@example.org',
      'bob,Bob Ng,bob@example.org,,,yes',
    ];
    const text = USERS + rows.join('\n');
    expect(await refusal(load(cal, text, true))).toHaveLength(4);
    const { added, skipped } = await load(cal, text);
    expect(added).toMatchObject([{ id: 'bob', admin: false }, { id: 'zoe' }]);
    expect(skipped.map(({ line, reason }) => `${line} ${reason}`)).toEqual(
      [/^4 .*cannot be an id/, /^5 .*is taken/, /^6 .*already the address/, /^7 .*other details/].map((words) =>
        expect.stringMatching(words),
      ),
    );
  });

  it('is for administrators', async () => {
    const cal = await model();
    await load(cal, USERS);
    expect(await refusal(load(cal, USERS, false, { user: 'bob' }))).toMatchObject([{ code: 'not-allowed' }]);
  });
});
