/** Packets in a TCP stream: each after its length (OSC 1.0), or between SLIP's end marks (OSC 1.1). */

import { LIMITS, OscRefusal } from '../limits.js';

export interface Framing {
  /** The packets that `chunk` completes, each valid until the next. After an OscRefusal the stream is lost. */
  read(chunk: Buffer): Iterable<Buffer>;
  frame(packet: Uint8Array): Uint8Array;
}

const END = 0xc0;
const ESCAPE = 0xdb;
const ESCAPED_END = 0xdc;
const ESCAPED_ESCAPE = 0xdd;
const TOO_LONG = `a packet is over ${LIMITS.packetBytes} bytes`;

class LengthFraming implements Framing {
  private rest: Buffer = Buffer.alloc(0);

  *read(chunk: Buffer): Iterable<Buffer> {
    this.rest = this.rest.length === 0 ? chunk : Buffer.concat([this.rest, chunk]);
    while (this.rest.length >= 4) {
      const size = this.rest.readUInt32BE(0);
      if (size > LIMITS.packetBytes) throw new OscRefusal(TOO_LONG);
      if (this.rest.length < 4 + size) return;
      const packet = this.rest.subarray(4, 4 + size);
      this.rest = this.rest.subarray(4 + size);
      if (size > 0) yield packet;
    }
  }

  frame(packet: Uint8Array): Uint8Array {
    const framed = Buffer.alloc(4 + packet.length);
    framed.writeUInt32BE(packet.length);
    framed.set(packet, 4);
    return framed;
  }
}

class SlipFraming implements Framing {
  private readonly packet = Buffer.alloc(LIMITS.packetBytes);
  private size = 0;
  private escaped = false;

  *read(chunk: Buffer): Iterable<Buffer> {
    for (const byte of chunk) {
      if (byte === END) {
        if (this.size > 0) yield this.packet.subarray(0, this.size);
        this.size = 0;
      } else if (byte !== ESCAPE) {
        if (this.size === LIMITS.packetBytes) throw new OscRefusal(TOO_LONG);
        this.packet[this.size++] = this.escaped ? unescape(byte) : byte;
      }
      this.escaped = byte === ESCAPE;
    }
  }

  frame(packet: Uint8Array): Uint8Array {
    return Uint8Array.from([END, ...[...packet].flatMap(escape), END]);
  }
}

function escape(byte: number): number | number[] {
  if (byte === END) return [ESCAPE, ESCAPED_END];
  return byte === ESCAPE ? [ESCAPE, ESCAPED_ESCAPE] : byte;
}

function unescape(byte: number): number {
  if (byte === ESCAPED_END) return END;
  return byte === ESCAPED_ESCAPE ? ESCAPE : byte;
}

/**
 * A length within the limit begins with 0; SLIP begins with its mark, or at once with a packet.
 * Anything else is refused, so that a web page cannot smuggle packets in the body of an HTTP request.
 */
export function detectFraming(firstByte: number): Framing {
  if (firstByte === 0) return new LengthFraming();
  if (firstByte === END || '/#'.includes(String.fromCharCode(firstByte))) return new SlipFraming();
  throw new OscRefusal('it does not speak OSC. A browser belongs on the HTTP port');
}
