import { readFileSync, readlinkSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { requireZone, zoneHint } from '../../model/input/zone.ts';
import { ianaZone, localZone } from '../../model/time/iana-zone.ts';
import type { Zone } from '../../model/time/zone.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Host } from '../context.ts';

/** The config dir: the flag, the environment, or the platform's usual place. */
export function homeOf({ env, cwd, platform }: Host, flag: string | undefined): string {
  const given = flag || env.CALTOOL_HOME;
  if (given) return resolve(cwd, given);
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'caltool');
  if (platform === 'win32') return join(env.APPDATA || join(homedir(), 'AppData', 'Roaming'), 'caltool');
  return resolve(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'caltool');
}

export function loginOf({ env }: Host): string {
  try {
    return env.LOGNAME || env.USER || env.USERNAME || userInfo().username;
  } catch {
    // A container may run under a number that has no name.
    return 'me';
  }
}

export function systemLocaleOf({ env, platform }: Host): string | null {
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

function zoneInEnvironment({ env }: Host): string {
  const name = inZoneinfo((env.TZ ?? '').replace(/^:/, '')).replace('/etc/localtime', '');
  const west = Number(POSIX_OFFSET.exec(name)?.[1]);
  if (Number.isNaN(west)) return name;
  return west === 0 ? 'UTC' : `Etc/GMT${west > 0 ? '+' : ''}${west}`;
}

/** Like `requireZone`, but says so where the name is that in TZ, which the user may not know to be set. */
function zoneNamed(host: Host, name: string, find: typeof ianaZone): Zone {
  const zone = find(name);
  if (zone) return zone;
  if (name !== zoneInEnvironment(host)) return requireZone(name, 'tz', find);
  const message = `The environment variable TZ is ${quoted(host.env.TZ ?? '')}, which names no time zone.`;
  throw violation('zone-unknown', 'tz', message + zoneHint(name));
}

export function machineZoneOf(host: Host): Zone {
  return zoneNamed(host, zoneInEnvironment(host) || systemZoneName(), ianaZone);
}

/** A flag beats the environment, which beats the options, which beat the machine. */
export function zoneChooser(host: Host, flag: string | undefined): (preferred: string | null) => Zone {
  let local: string | undefined;
  return (preferred) => {
    const name = flag ?? (zoneInEnvironment(host) || preferred || systemZoneName());
    if (local === undefined) {
      local = name;
      if (host.env.TZ !== name) host.setLocalZone(name);
    }
    return zoneNamed(host, name, name === local ? localZone : ianaZone);
  };
}
