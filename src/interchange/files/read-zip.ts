import { crc32, inflateRawSync } from 'node:zlib';
import { asBuffer, decodeText } from '../decode.ts';
import { checkFileSize, checkItemCount, RefusedFile } from '../limits.ts';
import { isHousekeeping, type SourceFile } from './source-file.ts';

// Read here with zlib, since fflate neither checks a file's checksum nor stops at the size that the archive states.

interface Member {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const [END, END_64, MEMBER] = ['PK\x05\x06', 'PK\x06\x07', 'PK\x01\x02'];
const [STORED, DEFLATED] = [0, 8];
const IN_64_BITS = 0xffff_ffff;

const damaged = (what = 'the archive'): RefusedFile =>
  new RefusedFile('file-invalid', `${what} is damaged or cut short`);
const signature = (zip: Buffer, at: number): string => zip.toString('latin1', at, at + 4);
const wide = (zip: Buffer, at: number): number => Number(zip.readBigUInt64LE(at));

/** Where the numbers that do not fit in 32 bits stand, among a member's extra fields. */
function wideNumbersAt(zip: Buffer, from: number, to: number): number {
  let at = from;
  while (at < to && zip.readUInt16LE(at) !== 1) at += 4 + zip.readUInt16LE(at + 2);
  return at + 4;
}

function membersOf(zip: Buffer): Member[] {
  const end = zip.lastIndexOf(END, undefined, 'latin1');
  if (end < 0) throw damaged();
  const end64 = end >= 20 && signature(zip, end - 20) === END_64 ? wide(zip, end - 12) : null;
  const count = end64 === null ? zip.readUInt16LE(end + 10) : wide(zip, end64 + 32);
  let at = end64 === null ? zip.readUInt32LE(end + 16) : wide(zip, end64 + 48);
  checkItemCount(count, 'file');
  return Array.from({ length: count }, () => {
    const start = at;
    if (signature(zip, start) !== MEMBER) throw damaged();
    const extras = start + 46 + zip.readUInt16LE(start + 28);
    const comment = extras + zip.readUInt16LE(start + 30);
    at = comment + zip.readUInt16LE(start + 32);
    let taken = 0;
    const [size = 0, packedSize = 0, offset = 0] = [24, 20, 42].map((place) => {
      const value = zip.readUInt32LE(start + place);
      return value === IN_64_BITS ? wide(zip, wideNumbersAt(zip, extras, comment) + 8 * taken++) : value;
    });
    const name = decodeText(zip.subarray(start + 46, extras));
    const [flags, method] = [zip.readUInt16LE(start + 8), zip.readUInt16LE(start + 10)];
    return {
      name,
      isEncrypted: flags % 2 === 1,
      method,
      checksum: zip.readUInt32LE(start + 16),
      size,
      packedSize,
      offset,
    };
  });
}

function unpack(zip: Buffer, { isEncrypted, method, checksum, size, packedSize, offset }: Member): Buffer {
  if (isEncrypted || (method !== STORED && method !== DEFLATED))
    throw new RefusedFile('file-invalid', 'it is encrypted or packed in a rare way: unpack the archive first');
  let content: Buffer;
  try {
    const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
    const packed = zip.subarray(start, start + packedSize);
    content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
  } catch {
    throw damaged('it');
  }
  if (content.length !== size || crc32(content) !== checksum) throw damaged('it');
  if (['PK\x03\x04', END].includes(signature(content, 0)))
    throw new RefusedFile('file-too-deep', 'it is an archive within an archive: unpack the outer one first');
  return content;
}

/** Each is unpacked when it is read, and only in memory: its name is never a path. Throws `RefusedFile`. */
export function filesInZip(content: Uint8Array): SourceFile[] {
  const zip = asBuffer(content);
  let members: Member[];
  try {
    members = membersOf(zip).filter(({ name }) => !name.endsWith('/') && !isHousekeeping(name));
  } catch (error) {
    throw error instanceof RangeError ? damaged() : error;
  }
  if (members.some(({ name }) => name === '[Content_Types].xml' || name === 'mimetype'))
    throw new RefusedFile('format-unknown', 'it is a spreadsheet or a document: save it as CSV');
  if (members.length === 0) throw new RefusedFile('file-empty', 'the archive has no files');
  checkFileSize(
    members.reduce((sum, { size }) => sum + size, 0),
    'unpacks to',
  );
  return members.map((member) => ({ name: member.name, isFound: true, content: () => unpack(zip, member) }));
}
