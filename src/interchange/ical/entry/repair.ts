import { joined } from '../../../model/grouping.ts';
import { compactPoint, readCompactTime } from '../../../model/time/moment.ts';
import { checkLineCount, LIMITS } from '../../limits.ts';
import type { Component } from '../syntax/component.ts';
import { type Line, newLine, param } from '../syntax/content-line.ts';

const TIMES = new Set(['DTSTART', 'DTEND', 'DUE', 'RECURRENCE-ID', 'EXDATE', 'RDATE']);
const RULES = new Set(['RRULE', 'EXRULE']);
const DATE_TIME = /^\d{8}T[01]\d[0-5]\d[0-5]\dZ?$/;

function repairTimes(line: Line): Line[] {
  const stated = param(line, 'VALUE')?.toUpperCase();
  if (stated === undefined && DATE_TIME.test(line.value)) return [line];
  const listed = line.value.split(',', LIMITS.itemLines + 1);
  checkLineCount(listed.length, 'date');
  const values = listed.map((value) => value.trim()).filter(Boolean);
  if (values.length === 0) return [];
  const points = values.flatMap((value) => readCompactTime(value) ?? []);
  if (points.length < values.length) {
    const isPeriod = line.name === 'RDATE' && line.value.includes('/') && stated !== 'PERIOD';
    return [isPeriod ? newLine(line.name, values.join(), { ...line.params, VALUE: 'PERIOD' }) : line];
  }
  const dates = points.filter(({ type }) => type === 'date').map(compactPoint);
  const times = points.filter(({ type }) => type !== 'date').map(compactPoint);
  if ((stated === 'DATE' ? dates : stated === 'PERIOD' ? [] : times).join() === line.value) return [line];
  const { VALUE: _, ...params } = line.params;
  return [
    ...(dates.length > 0 ? [newLine(line.name, dates.join(), { ...params, VALUE: 'DATE' })] : []),
    ...(times.length > 0 ? [newLine(line.name, times.join(), params)] : []),
  ];
}

function repairRule(line: Line): Line[] {
  const value = line.value.replace(/\s/g, '').toUpperCase().split(';').filter(Boolean).join(';');
  return value === '' ? [] : [value === line.value ? line : newLine(line.name, value, line.params)];
}

/**
 * Mends the usual slips in times and rules, so that stricter programs can read what we store: a date without
 * VALUE=DATE, separators, stray spaces, empty values. A line that is in order stays as it is.
 */
export function repair(component: Component): void {
  component.lines = joined(
    component.lines.map((line) =>
      TIMES.has(line.name) ? repairTimes(line) : RULES.has(line.name) ? repairRule(line) : [line],
    ),
  );
}
