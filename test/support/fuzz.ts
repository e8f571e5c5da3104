import fc from 'fast-check';

/** With FUZZ_SECONDS, each property runs for so long, and from a new seed unless PROPERTY_SEED names one. */
const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0);
const seed = Number(process.env.PROPERTY_SEED ?? Date.now() % 2 ** 31);

/** The options of a suite that fuzzes. */
export const FUZZING = { timeout: (SECONDS + 120) * 1000 };

/** Checks a property on `runs` inputs of the usual seed, or in the long run on as many as there is time for. */
export async function fuzz(property, runs: number) {
  const long = { seed, numRuns: Number.MAX_SAFE_INTEGER, interruptAfterTimeLimit: SECONDS * 1000 };
  await fc.assert(property, { endOnFailure: true, ...(SECONDS > 0 ? long : { numRuns: runs }) });
}

// biome-ignore format: a table
const FILE_TOKENS = [
  '\r\n', '\n ', '\r', '"', ',', ';', ':', '=', '\\', '\0', '\x1b[2J', '\xff\xfe', '{', '[', ']', '}', '-', 'Z', '0', '99999999999',
  '0001', '9999', '99991231', '00010101', '24:00', 'null', '__proto__', 'constructor', '\r\nBEGIN:VEVENT\r\n', '\r\nEND:VEVENT\r\n',
  '\r\nBEGIN:VALARM\r\n', '\r\nEND:VCALENDAR\r\n', '\r\nRRULE:FREQ=SECONDLY\r\n', ';BYSETPOS=-1', ';VALUE=DATE', ';TZID=Pacific/Apia',
  ';RANGE=THISANDFUTURE', ';ENCODING=QUOTED-PRINTABLE', '=0D=0AEND:VEVENT', '\r\nDURATION:-P9999999W\r\n', '\r\nUID:other\r\n',
];
const place = fc.integer({ min: 0, max: 1e6 }).map((number) => (number * 7919) % 1_000_003);
const mutation = (tokens: string[]) =>
  fc.oneof(
    fc.tuple(place, fc.nat(8), fc.constantFrom(...tokens)),
    fc.tuple(
      place,
      fc.nat(1),
      fc.nat(255).map((code) => String.fromCharCode(code)),
    ),
    fc.tuple(place, fc.constant(1), fc.nat(9).map(String)),
    fc.tuple(place, fc.nat(200), fc.constant('')),
    fc.tuple(place, fc.constant(0), place),
  );

/** The sample with pieces cut out, overwritten, or copied from elsewhere in it, as a character for each byte. */
export const mutants = (sample: Uint8Array | string, tokens = FILE_TOKENS) =>
  fc.array(mutation(tokens), { minLength: 1, maxLength: 5 }).map((mutations) => {
    let text = Buffer.from(sample).toString('latin1');
    for (const [where, cut, piece] of mutations) {
      const at = where % (text.length + 1);
      const put = typeof piece === 'string' ? piece : text.slice(piece % (text.length + 1)).slice(0, 60);
      text = text.slice(0, at) + put + text.slice(at + cut);
    }
    return text;
  });

// biome-ignore format: a table
const XML_VALUES = [
  '', ' ', '0', '-1', '1e99', '%', '%00', '../', '//', 'mailto:a', 'file:///', 'http://[', 'a b', 'a:b', '{', '}', '&amp;', '&quot;', '&lt;', '&#0;',
  '&#1;', '&#10;', '&#xD800;', '&#x110000;', '&a;', '__proto__', 'constructor', '\xff', '\0', '00010101T000000Z', '99991231T240000Z', '20270230T000000Z',
  'HTTP/1.1 507 x', 'VTODO', 'VALARM', '<![CDATA[<]]>', '<!-- -->', '<?a?>', '<a/>', '<xml:a/>', '<a xmlns=""/>', '<a xmlns="b}c"/>', '<href>a:b</href>',
];

/** Mostly still well-formed, so that it gets past the parser: a text, an attribute or an element is replaced or doubled. */
export function mutatedXml(sample: string) {
  const PART = /(?<=>)[^<]*(?=<)|(?<==")[^"]*(?=")|<[\w:-]+[^<>]*\/>|<([\w:-]+)>[^<]*<\/\1>/g;
  const edit = fc.tuple(place, fc.option(fc.constantFrom(...XML_VALUES)), fc.boolean());
  const edited = fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((text, [where, value, adds]) => {
      const parts = [...text.matchAll(PART)].filter(([part], index) => part !== '' || index % 4 === 0);
      const { index, 0: part } = parts[where % parts.length];
      return (
        text.slice(0, index) + (adds ? part : '') + (value ?? (adds ? part : '')) + text.slice(index + part.length)
      );
    }, sample),
  );
  return fc.oneof({ arbitrary: edited, weight: 3 }, mutants(sample, XML_VALUES));
}
