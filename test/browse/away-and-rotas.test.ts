import { expect, test } from 'vitest';
import { browsing, contextIn } from '../support/browsing.ts';

/** Browsing, with a way to tab to a field of the open form and press keys there. */
async function withForms(context = contextIn()) {
  const browser = await browsing(context);
  async function fill(label: string, ...keys: string[]) {
    for (let tabs = 0; tabs < 30; tabs++) {
      if ((await browser.press('tab')).includes(`▸ ${label}  `)) return browser.press(...keys);
    }
    throw new Error(`The form has no field "${label}".`);
  }
  return { ...browser, fill };
}

async function withRoutines() {
  const context = contextIn();
  await context.schedule('appointment', 'Gym', { date: 'today', time: '10:00', repeat: 'daily', count: '3' });
  await context.schedule('appointment', 'Pills', { date: 'tue', time: '12:00', repeat: 'weekly', count: '2' });
  // On a terminal, an operation would put its own questions over the screen.
  Object.defineProperty(context, 'interactive', { value: true });
  return withForms(context);
}

test('time off skips what stays ticked, and one undo takes it all back', async () => {
  const { press, stored } = await withRoutines();
  const before = await stored();
  expect(await press('l', 'O', ...'wed', 'enter')).toMatch(/✓ Skip "Gym", 2 times.*✓ Skip "Pills", Tue 2 Mar/s);
  expect(await press('down', 'down', ' ')).toContain('☐ Skip "Pills"');
  expect(await press('y')).toMatch(/Scheduled "Away".*Still on: "Pills"\./);
  expect(await stored()).toEqual(['03-01 09:00 Gym', '03-01 23:00 Away', '03-02 11:00 Pills', '03-09 11:00 Pills']);
  await press('u');
  expect(await stored()).toEqual(before);
});

test('time off is not saved while a field is wrong, nor when its offers are left by escape', async () => {
  const { press, stored } = await withRoutines();
  const before = await stored();
  expect(await press('O', ...'30 feb', 'enter')).toMatch(/Last day +30 feb.*\n.*✗/);
  expect(await press('ctrl-u', 'enter')).toContain('While you are away');
  await press('escape');
  expect(await stored()).toEqual(before);
});

test('time off with nothing in it is saved at once', async () => {
  const { press, fill, stored } = await withForms();
  await press('O');
  await fill('Leaving at', ...'13:00', 'enter');
  expect(await stored()).toEqual(['03-01 12:00 Away']);
});

test('a plain item is asked nothing about a rota or a landing', async () => {
  const { press, fill } = await withForms();
  await press('a', ...'Swim');
  expect(await fill('Time', ...'9:00')).not.toMatch(/Also on|ends in|End time/);
  expect(await press('enter', 'e')).not.toMatch(/Also on|Dates|ends in|End time/);
});

test('a rota is entered in the form, and its dates are changed there', async () => {
  const { press, fill, stored } = await withForms();
  await press('a', ...'Shift');
  await fill('Time', ...'14:00');
  await fill('Repeat', 'o');
  expect(await fill('Also on', ...'4 mar,30 feb', 'enter')).toMatch(/Also on.*\n.*✗/);
  await press('ctrl-u', ...'4 mar,9 mar', 'enter');
  expect(await stored()).toEqual(['03-01 13:00 Shift', '03-04 13:00 Shift', '03-09 13:00 Shift']);
  expect(await press('e', 'a')).toMatch(/Dates +2027-03-01,2027-03-04,2027-03-09/);
  await fill('Dates', 'backspace', '8', 'enter');
  expect(await stored()).toEqual(['03-01 13:00 Shift', '03-04 13:00 Shift', '03-08 13:00 Shift']);
});

test('an item that is made a rota keeps its own day', async () => {
  const { press, fill, stored } = await withForms();
  await press('A', ...'Shift today 14:00', 'enter', 'e');
  await fill('Repeat', 'o');
  await fill('Also on', ...'4 mar', 'enter');
  expect(await stored()).toEqual(['03-01 13:00 Shift', '03-04 13:00 Shift']);
});

test('a flight lands at a time in another zone, which a change can take away', async () => {
  const { press, fill, session } = await withForms();
  await press('a', ...'Flight');
  await fill('Time', ...'10:00');
  await fill('Time zone', ...'Europe/Berlin');
  await fill('Zone it ends in', ...'America/New_York');
  await fill('End time there', ...'13:05', 'enter');
  const landing = { occurrence: { when: { end: Date.parse('2027-03-01T13:05-05:00') / 1000 } } };
  expect(session.detail).toMatchObject({ ...landing, endZone: 'America/New_York' });
  await press('e');
  await fill('Zone it ends in', 'ctrl-u', 'enter');
  expect(session.detail).toMatchObject(landing);
  expect(session.detail.endZone).toBeUndefined();
});

test('a series gets its link, and keeps off the holidays', async () => {
  const context = contextIn();
  await context.app.call('options/set', { key: 'holidays', value: 'DE' });
  const { press, fill, session, stored } = await withForms(context);
  await press('a', ...'Class');
  await fill('Date', 'ctrl-u', ...'19 mar');
  await fill('Time', ...'10:00');
  await fill('Repeat', ...'we');
  await fill('On a holiday', 's');
  await fill('Link', ...'https://example.org/class', 'enter');
  expect(session.detail.occurrence.url).toBe('https://example.org/class');
  // The 26th is Good Friday.
  const days = (await stored()).map((line) => line.slice(0, 5));
  expect(days).toContain('03-19');
  expect(days).not.toContain('03-26');
});
