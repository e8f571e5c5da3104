import { expect, it } from 'vitest';
import { icalCodec } from '../../../src/interchange/ical/codec.ts';
import { visibleItem } from '../../../src/model/agenda/visible-item.ts';
import { Merging, mergeEntry } from '../../../src/model/transfer/merge-item.ts';
import { mergeSources } from '../../../src/sync/decide/incoming.ts';
import { component } from '../../support/ics.ts';
import { office } from '../../support/office.ts';
import { eventIcs } from '../../support/server.ts';
import { unfold } from '../support/transfer.ts';

const LINES = [
  'SUMMARY:Hush',
  'DESCRIPTION;ALTREP="data:text/html,Hush":Hush',
  'X-ALT-DESC;FMTTYPE=text/html:<b>Hush</b>',
  'LOCATION:Hush',
  'GEO:1.5;2.5',
  'X-APPLE-STRUCTURED-LOCATION;VALUE=URI;X-TITLE=Hush:geo:1.5,2.5',
  'TRANSP:OPAQUE',
  'X-MICROSOFT-CDO-BUSYSTATUS:OOF',
  'X-MICROSOFT-CDO-ALLDAYEVENT:FALSE',
  component('VALARM', 'ACTION:DISPLAY', 'TRIGGER:-PT5M', 'DESCRIPTION:Hush'),
];
const twinsIn = (text: string) =>
  unfold(text).flatMap((line) => /^X-MICROSOFT-CDO-(.*)|(ALTREP|^GEO|^X-A[A-Z]+)/.exec(line)?.findLast(Boolean) ?? []);
const read = (...lines: string[]) => icalCodec.read(Buffer.from(eventIcs('a', ...lines)));
const written = (item) => Buffer.from(icalCodec.write(item)).toString();

it.each([
  [{ category: 'x' }, 'ALTREP X-ALT GEO X-APPLE BUSYSTATUS:OOF ALLDAYEVENT:FALSE'],
  [{ details: 'New' }, 'GEO X-APPLE BUSYSTATUS:OOF ALLDAYEVENT:FALSE'],
  [{ details: null, location: null }, 'BUSYSTATUS:OOF ALLDAYEVENT:FALSE'],
  [{ location: 'New' }, 'ALTREP X-ALT BUSYSTATUS:OOF ALLDAYEVENT:FALSE'],
  [{ showAs: 'free' }, 'ALTREP X-ALT GEO X-APPLE BUSYSTATUS:FREE ALLDAYEVENT:FALSE'],
  [{ time: null, showAs: 'busy' }, 'ALTREP X-ALT GEO X-APPLE BUSYSTATUS:OOF ALLDAYEVENT:TRUE'],
])('the change %j leaves the twins %s', async (fields, left) => {
  const { bob } = await office();
  const id = await bob.change(await bob.upload(eventIcs('a', ...LINES)), fields);
  expect(twinsIn(await bob.text(id)).join(' ')).toBe(left);
});

it('a changed occurrence keeps no copy of its series’ details or place', async () => {
  const { bob } = await office();
  const id = await bob.upload(eventIcs('a', 'RRULE:FREQ=DAILY;COUNT=3', ...LINES));
  await bob.change(id, { title: 'New', details: 'New', location: 'New' }, { occurrence: '2027-03-05' });
  const [, series, override] = (await bob.text(id)).split('BEGIN:VEVENT');
  expect(twinsIn(series)).toHaveLength(6);
  expect(override.replace(/BEGIN:VALARM.*END:VALARM/s, '')).not.toMatch(/Hush|GEO/);
});

it('a twin that the other side added does not outlive our new details, and is no clash', () => {
  const [base, ours] = [read('DESCRIPTION:Old'), read('DESCRIPTION:New')];
  const theirs = read('DESCRIPTION:Old', 'X-ALT-DESC:<b>Old</b>');
  const merging = new Merging();
  const main = mergeEntry({ base: base.main, ours: ours.main, theirs: theirs.main }, false, merging, mergeSources);
  expect(written({ ...base, main })).toContain('DESCRIPTION:New');
  expect(written({ ...base, main })).not.toContain('Old');
  expect([...merging.clashes]).toEqual([]);
});

it('no twin shows what a security level hides', async () => {
  const { directory } = await (await office()).ann.workspace();
  const shown = visibleItem(directory, 'ann', 'bob', read('CLASS:CONFIDENTIAL', ...LINES));
  expect(written(shown)).not.toMatch(/Hush|1\.5|OOF/);
});
