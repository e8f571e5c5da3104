/** Raise this when what is derived from an item changes, so that every index is made again. */
const RULES_VERSION = 2;

/** What an index was derived with. A later one sorts later. */
// biome-ignore lint/style/noRestrictedGlobals: a fact of the runtime, not of the environment
export const DERIVATION = `${String(RULES_VERSION).padStart(4, '0')} ${process.versions.tz ?? ''}`;

/** An occurrence that lasts longer is looked for apart, so that the others need only be looked for this far back. */
export const LONG = 2 * 86_400;
