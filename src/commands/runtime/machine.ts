import { readFileSync, readlinkSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { requireZone } from '../../model/input/zone.ts';
import { ianaZone, localZone } from '../../model/time/iana-zone.ts';
import type { Zone } from '../../model/time/zone.ts';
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

const zoneInEnvironment = ({ env }: Host): string =>
  inZoneinfo((env.TZ ?? '').replace(/^:/, '')).replace('/etc/localtime', '');

export function machineZoneOf(host: Host): Zone {
  return requireZone(zoneInEnvironment(host) || systemZoneName(), 'tz');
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
    return requireZone(name, 'tz', name === local ? localZone : ianaZone);
  };
}
