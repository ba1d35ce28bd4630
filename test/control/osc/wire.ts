/** OSC written and read from the specification, sharing no code with the product or its codec. */

export type Value = number | string;
export interface Heard {
  address: string;
  args: Value[];
}

export function string(text: string): Buffer {
  const bytes = Buffer.from(text);
  return Buffer.concat([bytes, Buffer.alloc(4 - (bytes.length % 4))]);
}

export function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value >>> 0);
  return bytes;
}

function float(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeFloatBE(value);
  return bytes;
}

/** Numbers go as floats. */
export function message(address: string, ...args: Value[]): Buffer {
  const tags = args.map((arg) => (typeof arg === 'string' ? 's' : 'f')).join('');
  const data = args.map((arg) => (typeof arg === 'string' ? string(arg) : float(arg)));
  return Buffer.concat([string(address), string(`,${tags}`), ...data]);
}

export function sized(packet: Buffer): Buffer {
  return Buffer.concat([word(packet.length), packet]);
}

/** `atMs` is a Unix time. */
export function bundle(atMs: number | 'now', ...elements: Buffer[]): Buffer {
  const tag =
    atMs === 'now' ? [0, 1] : [Math.floor(atMs / 1000) + 2_208_988_800, (atMs % 1000) * 4_294_967.296];
  return Buffer.concat([string('#bundle'), ...tag.map(word), ...elements.map(sized)]);
}

export function slip(packet: Buffer): Buffer {
  const escaped = packet.toString('latin1').replaceAll('\xdb', '\xdb\xdd').replaceAll('\xc0', '\xdb\xdc');
  return Buffer.from(`\xc0${escaped}\xc0`, 'latin1');
}

export function parse(packet: Buffer): Heard {
  let at = 0;
  const nextString = (): string => {
    const text = packet.toString('utf8', at, packet.indexOf(0, at));
    at += string(text).length;
    return text;
  };
  const address = nextString();
  const args = [...nextString().slice(1)].map((tag) => {
    if (tag === 's') return nextString();
    at += 4;
    return tag === 'i' ? packet.readInt32BE(at - 4) : packet.readFloatBE(at - 4);
  });
  return { address, args };
}
