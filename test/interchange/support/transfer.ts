import { readFileSync } from 'node:fs';
import { exportWriter } from '../../../src/app/disk/export-writer.ts';
import { occurrenceJson } from '../../../src/format/occurrence/occurrence-json.ts';
import { readFiles } from '../../../src/interchange/files/read-files.ts';
import { openSource } from '../../../src/model/agenda/filtered-source.ts';
import { exportItems } from '../../../src/model/transfer/export-items.ts';
import { importItems } from '../../../src/model/transfer/import-items.ts';
import { Violations } from '../../../src/model/violation.ts';
import { date, model } from '../../support/model.ts';

export const fixture = (path: string) => readFileSync(new URL(`../../fixtures/${path}`, import.meta.url));

/** The model on a real store, with importing, exporting and listing. */
export async function calendar(settings = {}) {
  const cal = await model(settings);
  const load = async (content: string | Uint8Array, { name = 'file', strict = false, ...options } = {}) => {
    const { zone, today } = await cal.workspace();
    const violations = new Violations();
    const file = { name, isFound: false, content: () => Buffer.from(content) };
    const reading = await readFiles([file], { zone, today, strict, ...options }, violations);
    violations.check();
    return cal.apply((workspace) => importItems(workspace, { reading, name, strict, calendar: options.calendar }));
  };
  const exported = async (format = 'ics', input = {}, more = {}) => {
    const workspace = await cal.workspace(more);
    const writer = await exportWriter(format, workspace);
    let body = '';
    const result = await exportItems(workspace, input, (item, of) => {
      body += writer.add(item, of);
    });
    return { ...result, text: writer.head() + body + writer.tail() };
  };
  /** As `view list --json --cancelled` gives them, and then the undated tasks. */
  const list = async (from = '2020-01-01', to = '2032-12-31') => {
    const workspace = await cal.workspace();
    const source = await openSource(workspace, {}, new Violations());
    const undated = (await source.tasks()).filter(({ when }) => when.type === 'undated');
    const all = [...(await source.occurrences({ from: date(from), to: date(to) })), ...undated];
    return all.map((one) => occurrenceJson(one, workspace.zone));
  };
  const starts = async (...range: string[]) => (await list(...range)).map(({ start }) => start);
  return { ...cal, load, exported, list, starts };
}

/** A new calendar that holds this. */
export async function imported(content: string | Uint8Array, { zone = 'UTC', ...options } = {}) {
  const cal = await calendar({ zone });
  return { ...cal, result: await cal.load(content, options) };
}

/** The violations of something that must end in some. */
export async function refusal(work: Promise<unknown>) {
  const error = await work.then(
    () => new Error('It was not refused.'),
    (thrown) => thrown,
  );
  if (!error.violations) throw error;
  return error.violations;
}

export const unfold = (text: string) => text.replace(/\r?\n[ \t]/g, '').split(/\r?\n/);
