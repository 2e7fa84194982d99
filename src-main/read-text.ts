import { constants } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError } from './input-error';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'there is no permission to read it',
  ERR_BUFFER_TOO_LARGE: 'it holds more than 512 MB of text',
  ERR_FS_FILE_TOO_LARGE: 'it holds more than 512 MB of text',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

function readBytes(path: string): Buffer {
  try {
    const bytes = readFileSync(path);
    const gzipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return gzipped ? gunzipSync(bytes, { maxOutputLength: constants.MAX_STRING_LENGTH }) : bytes;
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? message}.`);
  }
}

/** UTF-16 shows itself by a byte-order mark, or else by the zero bytes of its commas and digits. */
function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [...bytes.subarray(0, 256).keys()].filter((i) => bytes[i] === 0);
  return zeros.length < 3 ? 'utf-8' : zeros[0] % 2 ? 'utf-16le' : 'utf-16be';
}

/** A text file, which may be gzipped, with every kind of line end as \n. `remedy` is what to save a bad one as. */
export function readText(path: string, remedy = 'CSV UTF-8'): string {
  const bytes = readBytes(path);
  if (bytes.length > constants.MAX_STRING_LENGTH)
    throw new InputError(`${path}: ${CAUSES.ERR_BUFFER_TOO_LARGE}.`);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
  const signature = bytes.toString('hex', 0, 4);
  if (['504b0304', 'd0cf11e0'].includes(signature) || text.includes('\0')) {
    throw new InputError(
      `${path}: this is a workbook or another binary file, not text. Save it as "${remedy}".`,
    );
  }
  const damage = text.indexOf('\ufffd');
  if (damage >= 0) {
    const line = text.slice(0, damage).split('\n').length;
    throw new InputError(
      `${path}, line ${line}: the text is neither UTF-8 nor UTF-16. Save it as "${remedy}".`,
    );
  }
  return text;
}
