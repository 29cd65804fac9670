// This entry point leaves out the native add-on, which takes longer to load than it saves.
import { Packr } from 'msgpackr/pack';

const packr = new Packr({ useRecords: true, moreTypes: true });

export function pack(value: unknown): Uint8Array {
  // The packer hands out slices of one large buffer, which a copy lets go.
  return new Uint8Array(packr.pack(value));
}

export function unpack(bytes: Uint8Array): unknown {
  return packr.unpack(bytes);
}
