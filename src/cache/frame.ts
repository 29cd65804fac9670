import { hash } from 'node:crypto';
import { SIGNATURE_LENGTH, type Keyring } from './keyring.js';

// A frame is: marker, length of the body, checksum of the body, signature of the checksum, body.
const MARKER = Buffer.from([0xc1, 0x52, 0x42, 0x31]);
const CHECKSUM_AT = MARKER.length + 4;
const SIGNATURE_AT = CHECKSUM_AT + 32;
const BODY_AT = SIGNATURE_AT + SIGNATURE_LENGTH;

export interface Frame {
  /** The offset after it, in what was read. */
  readonly end: number;
  /** All of the frame. */
  readonly bytes: Uint8Array;
  readonly body: Uint8Array;
  /** Tells frames apart, by checksum and signature. Safe as a file name. */
  readonly id: string;
  /** One of our keys signed it. */
  readonly trusted: boolean;
}

export function makeFrame(body: Uint8Array, keyring: Keyring): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  const checksum = hash('sha256', body, 'buffer');
  return Buffer.concat([MARKER, length, checksum, keyring.sign(checksum), body]);
}

/** The whole frames in some bytes. What is cut off or damaged is passed over. */
export function readFrames(data: Uint8Array, keyring: Keyring): Frame[] {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const frames: Frame[] = [];
  for (let start = bytes.indexOf(MARKER); start >= 0;) {
    const frame = frameAt(bytes, start, keyring);
    if (frame) frames.push(frame);
    start = bytes.indexOf(MARKER, frame?.end ?? start + 1);
  }
  return frames;
}

function frameAt(bytes: Buffer, start: number, keyring: Keyring): Frame | undefined {
  if (start + BODY_AT > bytes.length) return undefined;
  const end = start + BODY_AT + bytes.readUInt32BE(start + MARKER.length);
  if (end > bytes.length) return undefined;
  const body = bytes.subarray(start + BODY_AT, end);
  const checksum = hash('sha256', body, 'buffer');
  if (!checksum.equals(bytes.subarray(start + CHECKSUM_AT, start + SIGNATURE_AT))) return undefined;
  const trusted = keyring.accepts(checksum, bytes.subarray(start + SIGNATURE_AT, start + BODY_AT));
  const id = bytes.toString('hex', start + CHECKSUM_AT, start + BODY_AT);
  return { end, bytes: bytes.subarray(start, end), body, id, trusted };
}

export function sizeOf(frames: readonly Frame[]): number {
  return frames.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

/** The latest frames that fit in a size, joined. */
export function joinLatest(frames: readonly Frame[], cap = Infinity): Buffer {
  let size = 0;
  const latest = frames.toReversed().filter(({ bytes }) => (size += bytes.length) <= cap);
  return Buffer.concat(latest.reverse().map(({ bytes }) => bytes));
}
