import { isAscii, isUtf8 } from 'node:buffer';
import { FILE_START } from './problem.js';
import { Unreadable } from './unreadable.js';

/** A file's text, without its byte-order mark. Every span in this folder is an offset into it. */
export interface DecodedFile {
  readonly text: string;
  /** As `TextDecoder` names it. */
  readonly encoding: string;
  readonly byteOrderMark: boolean;
}

const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const SAVE_AS_UTF8 = 'save the file as UTF-8';

/** Throws `Unreadable`. */
export function decodeFile(bytes: Uint8Array): DecodedFile {
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
  const named = marked ?? unmarkedUtf16(bytes) ?? declaredEncoding(bytes) ?? 'utf-8';
  const decoder = decoderFor(named);
  // Text in a legacy encoding is all but never valid UTF-8 by chance.
  if (!decoder.encoding.startsWith('utf-') && !isAscii(bytes) && isUtf8(bytes)) {
    const message = `the file declares the encoding ${named}, but seems to be in UTF-8`;
    throw new Unreadable(FILE_START, 'bad-encoding', message, 'declare encoding="UTF-8"');
  }
  try {
    return { text: decoder.decode(bytes), encoding: decoder.encoding, byteOrderMark: marked !== undefined };
  } catch {
    throw undecodable(bytes, decoder.encoding);
  }
}

/** The bytes of a text in the encoding that a file had. */
export function encodeFile({ text, encoding, byteOrderMark }: DecodedFile): Uint8Array {
  const whole = byteOrderMark ? `\uFEFF${text}` : text;
  if (encoding === 'utf-8') return Buffer.from(whole);
  if (encoding === 'utf-16le') return Buffer.from(whole, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(whole, 'utf16le').swap16();
  // Only XML declares a legacy encoding, and it has references for the characters that the encoding lacks.
  const decoder = new TextDecoder(encoding);
  const byteOf = new Map(Array.from({ length: 256 }, (_, byte) => [decoder.decode(Uint8Array.of(byte)), byte]));
  const spell = (character: string): number[] =>
    byteOf.has(character) && character !== '\uFFFD'
      ? [byteOf.get(character)!]
      : [...Buffer.from(`&#${character.codePointAt(0)};`)];
  return Uint8Array.from([...text].flatMap(spell));
}

function undecodable(bytes: Uint8Array, encoding: string): Unreadable {
  const text = new TextDecoder(encoding).decode(bytes);
  const start = text.indexOf('\uFFFD');
  const span = { start, end: start + 1 };
  const name = encoding.toUpperCase();
  const error =
    start === text.length - 1
      ? new Unreadable(span, 'file-cut-off', `the file is cut off in the middle of a ${name} character`)
      : new Unreadable(
          span,
          'bad-encoding',
          `the bytes here are not ${name}; the file may be in a legacy encoding`,
          SAVE_AS_UTF8,
        );
  return Object.assign(error, { text });
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new Unreadable(FILE_START, 'bad-encoding', `the encoding ${encoding} is not supported`, SAVE_AS_UTF8);
  }
}

/** Every form starts with ASCII, which UTF-16 pads with a zero byte. */
function unmarkedUtf16([first, second]: Uint8Array): string | undefined {
  if (first && second === 0) return 'utf-16le';
  return first === 0 && second ? 'utf-16be' : undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  return declared && !/^utf-?(16|32)/i.test(declared) ? declared : undefined;
}
