/** Bytes to messages and back. Sizes, nesting and tags are checked here, because the codec trusts them. */

import codec, { type Argument as Typed } from 'osc/src/osc.js';
import { LIMITS, OscRefusal } from '../limits.js';

/** Every numeric type, T and F are numbers. What has no value that an address can use, such as an impulse, is null. */
export type Argument = number | string | null;

export interface Message {
  address: string;
  args: Argument[];
  /** Seconds since 1900, from the latest of the bundles around it. Near 0 for "at once". */
  timeTag: number;
}

const BUNDLE = Buffer.from('#bundle\0');
const BUNDLE_HEADER_BYTES = 16;
const SLASH = 0x2f;
const OPTIONS = { metadata: true } as const;
const TYPE_TAGS = /^,[ifsbhtdScrmTFNI[\]]*$/;
const NESTED_ARRAY = /\[[^\]]*\[/;
const SPARE_BYTES = 4;

/** The codec reads blobs from the start of a Buffer's memory, which others may share, so it gets a copy. */
const scratch = new Uint8Array(LIMITS.packetBytes + SPARE_BYTES);

/** OSC 1.0 has a message with types that we do not know discarded, and the rest of its bundle obeyed. */
class UnknownTypes extends OscRefusal {}

function toArgument({ type, value }: Typed): Argument {
  if ('ifdTF'.includes(type)) return Number(value);
  if (type === 'h') return (value as { toNumber(): number }).toNumber();
  return typeof value === 'string' ? value : null;
}

function readArguments(bytes: Buffer): Argument[] {
  const offset = { idx: 0 };
  try {
    // The codec takes the end of the bytes for the end of a string, so spare ones show if it read too far.
    scratch.set(bytes);
    const { args } = codec.readPacket(scratch.subarray(0, bytes.length + SPARE_BYTES), OPTIONS, offset);
    if (offset.idx <= bytes.length) return args.flat().map(toArgument);
  } catch {
    // It ran past the end.
  }
  throw new OscRefusal('its arguments do not match its type tags');
}

function readMessage(bytes: Buffer, timeTag: number): Message {
  const addressEnd = bytes.indexOf(0);
  if (bytes[0] !== SLASH || addressEnd < 0) throw new OscRefusal('it is not OSC');
  if (addressEnd > LIMITS.addressBytes)
    throw new OscRefusal(`its address is over ${LIMITS.addressBytes} bytes`);
  const address = bytes.toString('utf8', 0, addressEnd);
  const tagsStart = (addressEnd + 4) & ~3;
  // OSC 1.0 asks receivers to bear with older senders, which write no type tags.
  if (tagsStart === bytes.length) return { address, args: [], timeTag };

  const tagsEnd = bytes.indexOf(0, tagsStart);
  if (tagsEnd - tagsStart - 1 > LIMITS.arguments) {
    throw new OscRefusal(`it has over ${LIMITS.arguments} arguments`);
  }
  const tags = bytes.toString('latin1', tagsStart, tagsEnd);
  if (!TYPE_TAGS.test(tags)) throw new UnknownTypes('its type tags are missing or unknown');
  if (NESTED_ARRAY.test(tags)) throw new UnknownTypes('it has an array within an array');
  return { address, args: readArguments(bytes), timeTag };
}

function readElement(
  bytes: Buffer,
  depth: number,
  outerTag: number,
  messages: (Message | OscRefusal)[],
): void {
  if (bytes.length % 4 !== 0) throw new OscRefusal('it is not OSC: its size is no multiple of 4');
  if (bytes[0] !== BUNDLE[0] || !BUNDLE.equals(bytes.subarray(0, BUNDLE.length))) {
    try {
      messages.push(readMessage(bytes, outerTag));
    } catch (error) {
      if (depth === 0 || !(error instanceof UnknownTypes)) throw error;
      messages.push(error);
    }
    return;
  }
  if (depth === LIMITS.bundleDepth) throw new OscRefusal(`its bundles are over ${LIMITS.bundleDepth} deep`);
  if (bytes.length < BUNDLE_HEADER_BYTES) throw new OscRefusal('a bundle in it is cut short');
  const timeTag = Math.max(outerTag, bytes.readUInt32BE(8) + bytes.readUInt32BE(12) / 2 ** 32);
  for (let start = BUNDLE_HEADER_BYTES; start < bytes.length;) {
    const end = start + 4 + bytes.readUInt32BE(start);
    if (end > bytes.length) throw new OscRefusal('a bundle in it is cut short');
    readElement(bytes.subarray(start + 4, end), depth + 1, timeTag, messages);
    start = end;
  }
}

/** All the messages of a packet in order, or an OscRefusal: a malformed bundle never acts in part. */
export function decodePacket(bytes: Buffer, onDiscard?: (why: OscRefusal) => void): Message[] {
  if (bytes.length > LIMITS.packetBytes) throw new OscRefusal(`it is over ${LIMITS.packetBytes} bytes`);
  const found: (Message | OscRefusal)[] = [];
  readElement(bytes, 0, 0, found);
  for (const each of found) if (each instanceof OscRefusal) onDiscard?.(each);
  return found.filter((each): each is Message => !(each instanceof OscRefusal));
}

/** `types` has one tag for each value. */
export function encodeMessage(address: string, types: string, values: readonly Argument[]): Uint8Array {
  const args = values.map((value, index) => ({ type: types[index], value }));
  return codec.writeMessage({ address, args }, OPTIONS);
}
