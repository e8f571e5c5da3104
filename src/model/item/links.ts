import type { Report } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Facts } from './fields.ts';

/** No server takes a longer link. What is longer is a file in disguise, which no index should hold. */
const LONGEST_LINK = 8192;

/** The web's schemes, and those of the meeting programs. Any other might start a program or show a local file. */
const SCHEMES = 'https?|zoommtg|zoomus|msteams|wbx|webex|webexteams|jitsi-meet|org\\.jitsi\\.meet|gmeet';
const OPENED = new RegExp(`^(?:${SCHEMES}):/`, 'i');

/** Whether the text names something elsewhere, by any scheme. A `data:` URI holds the thing itself. */
export function isLink(text: string): boolean {
  return text.length <= LONGEST_LINK && /^(?!data:)[a-z][a-z\d+.-]+:\S/i.test(text);
}

/** The link without the characters that would end it, or that programs disagree about. */
export const escapedLink = (link: string): string => link.replace(/[\0-\x20\x7f-\x9f"\\]|\s/g, encodeURIComponent);

/** The link as it may be handed to another program; null if it is not one that caltool opens. */
export function openableLink(text: string | null): string | null {
  const link = escapedLink(text ?? '');
  return isLink(link) && OPENED.test(link) && URL.canParse(link) ? link : null;
}

/** The hosts of each service, and the paths that lead into a meeting rather than to its help or its dial-in numbers. */
const SERVICES: readonly (readonly [host: RegExp, path: RegExp])[] = [
  [/^meet\.google\.com$/, /^\/([a-z]{3}-?[a-z]{4}-?[a-z]{3}\/?$|lookup\/.)/i],
  [
    /(^|\.)teams\.(microsoft\.(com|us)|live\.com|cloud\.microsoft|microsoftonline\.cn)$/,
    /^\/(l\/meetup-join|meet)\/./i,
  ],
  [/(^|\.)(zoom\.(us|com)|zoomgov\.com)$/, /^\/((j|w|s|my|wc)\/.|join$)/i],
  [/(^|\.)webex\.com$/, /^\/((meet|join|m|wbxmjs\/joinservice)\/.|.*\/[jg]\.php$|webappng\/sites\/.*\/meeting\/.)/i],
  [/^(meet\.jit\.si|8x8\.vc)$/, /^\/(?!(.*\/)?static\/)./i],
];

/** Outlook and Google replace a link by one to their own host, which has the real one as a parameter. */
function wrappedIn({ hostname, pathname, searchParams }: URL): string | null {
  if (/(^|\.)safelinks\.protection\.(outlook\.com|office365\.us)$/.test(hostname)) return searchParams.get('url');
  const isGoogle = /^(www\.)?google\.(com|(com?\.)?[a-z]{2})$/.test(hostname) && pathname === '/url';
  return isGoogle ? searchParams.get('q') || searchParams.get('url') : null;
}

/** The link into a meeting of a known service that this one is, or wraps. Null for any other. */
export function meetingLink(text: string): string | null {
  const link = openableLink(text);
  if (link === null) return null;
  const url = new URL(link);
  // In https://zoom.us@example.org, what looks like the host is a user's name.
  if (url.username !== '' || url.password !== '') return null;
  const inner = wrappedIn(url);
  if (inner !== null) return meetingLink(inner);
  const hostname = url.hostname.toLowerCase() || (url.protocol === 'msteams:' ? 'teams.microsoft.com' : '');
  return SERVICES.some(([host, path]) => host.test(hostname) && path.test(url.pathname)) ? link : null;
}

/** Most texts name no service, and an index looks at every one. */
const HINT = /meet|teams|zoom|webex|8x8/i;
/** A whole link, so that one in another's query is not taken by itself. People also leave out the scheme. */
const LINK_IN_TEXT = new RegExp(
  `(?:\\b(?<scheme>${SCHEMES}):/|(?<![\\w.@/\\u0080-\\uffff-])(?=[\\w.-]{1,80}\\.[a-z]{2,9}/))` +
    `[^\\s<>"[\\]|\\u2018-\\u201f\\u3000-\\u303f\\uff00-\\uffef]{1,${LONGEST_LINK}}`,
  'gi',
);

function meetingLinkIn(text: string | null): string | null {
  if (text === null || !HINT.test(text)) return null;
  for (const { 0: found, groups } of text.matchAll(LINK_IN_TEXT)) {
    const [written = ''] = found.replace(/&(amp|#0*38|#x0*26);/gi, '&').split(/&(?:nbsp|quot|[lg]t);/i, 1);
    // The punctuation after a link belongs to its sentence.
    const link = meetingLink((groups?.scheme ? '' : 'https://') + written.replace(/[.,;:!?)}'*]{1,9}$/, ''));
    if (link !== null) return link;
  }
  return null;
}

/** The link by which to join: the one that the entry states, or else the first in its URL, its place or its details. */
export function conferenceOf({ conference, url, location, details }: Facts): string | null {
  if (conference !== null) return meetingLink(conference) ?? conference;
  return (url && meetingLink(url)) || (meetingLinkIn(location) ?? meetingLinkIn(details));
}

/** A link as it was typed, with https:// before one that begins with its host. Null if it is none. */
export function typedLink(text: string): string | null {
  const typed = text.trim();
  const whole = /^[\w-]+(\.[\w-]+)*\.[a-z]{2,}(:\d+)?([/?#]|$)/i.test(typed) ? `https://${typed}` : typed;
  const link = escapedLink(whole);
  return isLink(whole) && isLink(link) && !/[\r\n]/.test(whole) && URL.canParse(link) ? link : null;
}

export const OPENED_LINKS = 'http and https links, and those of Meet, Teams, Zoom, Webex and Jitsi';

/** Reports `url-invalid` or `conference-invalid`. A conference link must be one that can be opened. */
export function readLink(field: 'url' | 'conference', text: string, report: Report): string | null {
  const link = typedLink(text);
  if (link === null)
    return report(`${field}-invalid`, `${quoted(text)} is not a link: write one such as https://example.org/page.`);
  if (field === 'url' || openableLink(link)) return link;
  return report(`${field}-invalid`, `${quoted(text)} cannot be joined: caltool opens only ${OPENED_LINKS}.`);
}
