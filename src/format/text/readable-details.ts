/** Plain text has angle brackets too, as in "Bob <bob@example.org>" or "if a<b", so it takes a tag that is known. */
const HTML =
  /<\/(a|b|i|u|p|em|strong|div|span|font|li|[ou]l|h[1-6]|t[dr]|table|pre|code|blockquote|body|html(-blob)?)>|<(br|hr|p|li)\s?\/?>|<(a|img)\s[^<>]{0,300}(href|src)=/i;
/** Beyond this it is no note, and converting it would hold up the view. */
const LONGEST = 500_000;

type Detailed = { readonly details: string | null };

/** The same, with details that are HTML as readable text. The converter is loaded only for those. */
export async function readable<T extends Detailed>(one: T): Promise<T> {
  const { details } = one;
  if (details === null || details.length > LONGEST || !HTML.test(details)) return one;
  return { ...one, details: (await import('./html-text.ts')).htmlText(details) };
}

/** Likewise for an item at one of its occurrences. */
export async function readableDetail<T extends { readonly occurrence: Detailed }>(detail: T): Promise<T> {
  return { ...detail, occurrence: await readable(detail.occurrence) };
}
