/**
 * What a CalDAV client asks of its server besides the content of a meeting (RFC 6638). Each set holds addresses in
 * lower case.
 */
export interface ClientWishes {
  /**
   * Who gets a message although nothing has changed for them. Where such an attendee is said not to have answered,
   * that is meant. In an attendee's copy this is the organiser, who gets the answers again.
   */
  readonly askedAgain: ReadonlySet<string>;
  /** Whose stored answers stand, since the client may not have seen them. Those of registered users always do. */
  readonly keptAnswers: ReadonlySet<string>;
  /** Whom the client tells itself, or wants untold, in the stored version and in the new one. */
  readonly leftToClient: Readonly<Record<'before' | 'after', ReadonlySet<string>>>;
  /** Those of them who get their copy all the same, since the client only puts back what a restore took. */
  readonly restored?: ReadonlySet<string>;
}

const NOBODY: ReadonlySet<string> = new Set();

export const NO_WISHES: ClientWishes = {
  askedAgain: NOBODY,
  keptAnswers: NOBODY,
  leftToClient: { before: NOBODY, after: NOBODY },
};

export const isAmong = (addresses: ReadonlySet<string>, person: { readonly email: string } | null): boolean =>
  person !== null && addresses.has(person.email.toLowerCase());
