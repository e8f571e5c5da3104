import type { Source } from './agenda/source.ts';
import type { Hosts } from './calendar/team.ts';
import type { Directory, User } from './directory/directory.ts';
import type { Options, StoredOptions } from './options/table.ts';
import type { Store } from './storage/store.ts';
import type { Conventions } from './time/conventions.ts';
import type { PlainDate } from './time/plain-date.ts';
import type { Instant, Zone } from './time/zone.ts';
import type { Violations } from './violation.ts';

/** Who acts, where, and when: the first argument of every model method. A snapshot; open another to see changes. */
export interface Workspace {
  readonly store: Store;
  readonly directory: Directory;
  /** Who is logged in. Rights are theirs, and the history names them. */
  readonly actor: User;
  /** The principal: whose calendars, records and options these are. It is the same person as the actor. */
  readonly user: User;
  readonly options: Options;
  readonly conventions: Conventions;
  /** The zone in which times are read and shown. */
  readonly zone: Zone;
  readonly now: Instant;
  readonly today: PlainDate;
  /** Given by a program that can reach the caltool hosts to which the user is connected. */
  readonly hosts?: Hosts | undefined;
  /** Opens what `of` names, where that means a host's directory and not the one here. */
  readonly openOthers?: (workspace: Workspace, names: readonly string[], violations: Violations) => Promise<Source>;
  /** The zone of a user's working hours and floating times, whoever is looking and from where. */
  zoneOf(user: User): Zone;
  /** A user's option `holidays`, whoever is looking and from where. */
  holidaysOf(user: User): string | null;
  /** Present where input that speaks of business days is read: see `withBusinessDays`. */
  readonly isHoliday?: ((date: PlainDate) => boolean) | undefined;
  /** Tells the user something that is no failure. */
  notify(notice: string): void;
}

export interface WorkspaceSettings {
  /** The name to register if the store has no users yet. */
  readonly login: string;
  /** The present moment. It is handed the zone, in which a pretended one is read. */
  readonly clock: (zone: Zone) => Instant;
  /** The id of the user to act as; by default, the directory's default user. */
  readonly user?: string | undefined;
  /** The options that this user has set. */
  readonly ownOptions?: (user: User, directory: Directory) => StoredOptions;
  /** Settles the zone, given the one that the user's options or directory record ask for. */
  readonly zone?: (preferred: string | null) => Zone;
  /** The zone of those who have chosen none. By default, what `zone` gives without a preference. */
  readonly machineZone?: () => Zone;
  readonly systemLocale?: string | null;
  readonly notify?: (notice: string) => void;
}
