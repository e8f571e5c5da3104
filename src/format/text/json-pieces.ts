import { printableJson } from './printable.ts';

/** Small enough for V8's young generation, and for a pipe to take at once. */
const PIECE_LENGTH = 32_000;

function* listPieces(list: readonly unknown[]): Generator<string> {
  yield '[';
  for (let at = 0, count = 1; at < list.length; ) {
    const members = printableJson(list.slice(at, at + count), false).slice(1, -1);
    yield at > 0 ? `,${members}` : members;
    at += count;
    count = Math.ceil((count * PIECE_LENGTH) / members.length);
  }
  yield ']';
}

/** What `printableJson` gives on one line, in pieces: a megabyte in one string would be copied three times over. */
export function* jsonPieces(value: unknown): Generator<string> {
  if (Array.isArray(value)) return yield* listPieces(value);
  const fields = value?.constructor === Object ? Object.entries(value).filter(([, field]) => field !== undefined) : [];
  if (fields.length === 0) return yield printableJson(value, false);
  for (const [index, [key, field]] of fields.entries()) {
    yield `${index === 0 ? '{' : ','}${printableJson(key, false)}:`;
    yield* Array.isArray(field) ? listPieces(field) : [printableJson(field, false)];
  }
  yield '}';
}
