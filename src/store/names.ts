import { sep } from 'node:path';
import { isPathStep } from '../model/storage/calendar.ts';
import { violation } from '../model/violation.ts';
import { quoted } from '../model/wording.ts';

// A database keeps to the same names as a config dir, so that either can be copied into the other.

/** No name that a user, a file or a client gave can lead out of its folder. */
export function step(name: string): string {
  if (isPathStep(name)) return name;
  throw violation('name-invalid', null, `${quoted(name)} cannot name a file.`);
}

export const steps = (key: string): string[] => key.split('/').map(step);

/** Whether other programs take a file of this name in a vdir for an item. */
export function isItemFile(name: string): boolean {
  return /^[^./\0][^/\0]*\.ics$/i.test(name) && !name.includes(sep);
}

export function isCardFile(name: string): boolean {
  return /^[^.].*\.(vcf|vcard)$/i.test(name);
}

export function checkItemFile(name: string): void {
  if (!isItemFile(name) || Buffer.byteLength(name) > 255)
    throw violation('name-invalid', null, `${quoted(name)} cannot name an item's file.`);
}

/** A calendar's state. The epoch is new whenever its past is forgotten. */
export interface Revision {
  readonly epoch: string;
  readonly revision: number;
}

export const tokenOf = ({ epoch, revision }: Revision): string => `${epoch}-${revision}`;

/** The revision that a token names, if this calendar ever had it. */
export function revisionIn(token: string, now: Revision): number | null {
  const [, epoch, revision] = /^(\w+)-(\d+)$/.exec(token) ?? [];
  return epoch === now.epoch && Number(revision) <= now.revision ? Number(revision) : null;
}
