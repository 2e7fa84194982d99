import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';

/** MessagePack knows only bytes; frames and maps have 16 bits. Both ends are little-endian. */
const extensionCodec = new ExtensionCodec();
extensionCodec.register({
  type: 0,
  encode: (value) =>
    value instanceof Uint16Array ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
  // The copy aligns the bytes.
  decode: (bytes) => new Uint16Array(new Uint8Array(bytes).buffer),
});

export const serialize = (message: unknown): Uint8Array =>
  encode(message, { extensionCodec, ignoreUndefined: true });

export const deserialize = (bytes: ArrayBuffer | Uint8Array): unknown => decode(bytes, { extensionCodec });
