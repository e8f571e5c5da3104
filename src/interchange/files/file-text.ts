import { quoted } from '../../model/wording.ts';
import { asBuffer, plainBytes, toUtf8 } from '../decode.ts';
import { RefusedFile } from '../limits.ts';

async function fromEncoding(content: Uint8Array, encoding: string): Promise<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  const unknown = `${quoted(encoding)} is not an encoding: use one such as windows-1251 or shift-jis`;
  if (!iconv.encodingExists(encoding)) throw new RefusedFile('encoding-unknown', unknown, 'encoding');
  const decoder = iconv.getDecoder(encoding);
  return toUtf8(asBuffer(content), (chunk) => decoder.write(chunk));
}

const FENCE_BYTES = 200;

/** Text that was copied from Markdown may still be in its code fence. The line breaks stay, and so the lines' numbers. */
function unfenced(bytes: Buffer): Buffer {
  const opening = /^(\s*)```[\w-]* *(?=\r?\n)/.exec(bytes.toString('latin1', 0, FENCE_BYTES));
  const closing = opening && /(?<=\n)```\s*$/.exec(bytes.subarray(-FENCE_BYTES).toString('latin1'));
  if (!opening || !closing) return bytes;
  return Buffer.concat([Buffer.from(opening[1] ?? ''), bytes.subarray(opening[0].length, -closing[0].length)]);
}

/** The one way in for a text file: as `plainBytes` gives it, from any encoding. Throws `RefusedFile`. */
export async function fileText(content: Uint8Array, encoding?: string): Promise<Buffer> {
  const bytes = unfenced(plainBytes(encoding === undefined ? content : await fromEncoding(content, encoding)));
  let at = 0;
  while ((bytes[at] ?? 0xff) <= 0x20) at++;
  if (at === bytes.length) throw new RefusedFile('file-empty', 'it is empty');
  return bytes;
}
