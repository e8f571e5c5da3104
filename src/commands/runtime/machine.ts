import { readFileSync, readlinkSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { requireZone, zoneHint } from '../../model/input/zone.ts';
import { instantFor, readCompactTime } from '../../model/time/moment.ts';
import { HOUR, MINUTE } from '../../model/time/wall-time.ts';
import { type Instant, ianaZone, localZone, UTC, type Zone } from '../../model/time/zone.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Runtime } from '../context.ts';

function readPretended(text: string, zone: Zone): Instant {
  const [, local = text, sign, hours, minutes] = /^(.*[T ][\d:.]+) ?([+-])(\d\d):?(\d\d)?$/i.exec(text) ?? [];
  const point = readCompactTime(local);
  if (!point) throw violation('date-invalid', 'now', `${quoted(text)} is not a moment: write it as 2027-03-04T09:30.`);
  if (!sign) return instantFor(point, zone);
  const offset = Number(hours) * HOUR + Number(minutes ?? 0) * MINUTE;
  return (instantFor(point, UTC) - (sign === '-' ? -offset : offset)) as Instant;
}

/** The real clock, or one that stands at `--now`. */
export function clockOf(runtime: Runtime, flag: string | undefined): (zone: Zone) => Instant {
  const pretended = flag ?? (runtime.env.CALTOOL_NOW || undefined);
  return (zone) =>
    pretended === undefined ? (Math.floor(runtime.now() / 1000) as Instant) : readPretended(pretended.trim(), zone);
}

/** The config dir: the flag, the environment, or the platform's usual place. */
export function homeOf({ env, cwd, platform }: Runtime, flag: string | undefined): string {
  const given = flag || env.CALTOOL_HOME;
  if (given) return resolve(cwd, given);
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'caltool');
  if (platform === 'win32') return join(env.APPDATA || join(homedir(), 'AppData', 'Roaming'), 'caltool');
  return resolve(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'caltool');
}

export function loginOf({ env }: Runtime): string {
  try {
    return env.LOGNAME || env.USER || env.USERNAME || userInfo().username;
  } catch {
    // A container may run under a number that has no name.
    return 'me';
  }
}

export function systemLocaleOf({ env, platform }: Runtime): string | null {
  return (
    env.LC_ALL ||
    env.LC_TIME ||
    env.LANG ||
    (platform === 'win32' ? Intl.DateTimeFormat().resolvedOptions().locale : null)
  );
}

const inZoneinfo = (path: string): string => path.replace(/^.*\/zoneinfo\/(posix\/)?/, '');

/** The files are asked first, because Intl is slow to start. */
function systemZoneName(): string {
  const sources = [
    () => inZoneinfo(readlinkSync('/etc/localtime')),
    () => readFileSync('/etc/timezone', 'utf8').trim(),
  ];
  for (const source of sources) {
    try {
      const name = source();
      if (/^[A-Z]/.test(name)) return name;
    } catch {}
  }
  return Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
}

/** POSIX writes a fixed offset as `UTC0` or `<+03>-3`: in hours west, as the Etc zones count too. */
const POSIX_OFFSET = /^(?:[A-Za-z]{3,}|<[\w+-]{3,}>)([+-]?\d\d?)(?::00){0,2}$/;

function zoneInEnvironment({ env }: Runtime): string {
  const name = inZoneinfo((env.TZ ?? '').replace(/^:/, '')).replace('/etc/localtime', '');
  const west = Number(POSIX_OFFSET.exec(name)?.[1]);
  if (Number.isNaN(west)) return name;
  return west === 0 ? 'UTC' : `Etc/GMT${west > 0 ? '+' : ''}${west}`;
}

/** Like `requireZone`, but says so where the name is that in TZ, which the user may not know to be set. */
function zoneNamed(runtime: Runtime, name: string, find: typeof ianaZone): Zone {
  const zone = find(name);
  if (zone) return zone;
  if (name !== zoneInEnvironment(runtime)) return requireZone(name, 'tz', find);
  const message = `The environment variable TZ is ${quoted(runtime.env.TZ ?? '')}, which names no time zone.`;
  throw violation('zone-unknown', 'tz', message + zoneHint(name));
}

export function machineZoneOf(runtime: Runtime): Zone {
  return zoneNamed(runtime, zoneInEnvironment(runtime) || systemZoneName(), ianaZone);
}

/** A flag beats the environment, which beats the options, which beat the machine. */
export function zoneChooser(runtime: Runtime, flag: string | undefined): (preferred: string | null) => Zone {
  let local: string | undefined;
  return (preferred) => {
    const name = flag ?? (zoneInEnvironment(runtime) || preferred || systemZoneName());
    if (local === undefined) {
      local = name;
      if (runtime.env.TZ !== name) runtime.setLocalZone(name);
    }
    return zoneNamed(runtime, name, name === local ? localZone : ianaZone);
  };
}
