/** Turns the bytes of /dev/input/event* into presses and releases. */

const [EV_SYN, EV_KEY] = [0, 1];
const [SYN_REPORT, SYN_DROPPED] = [0, 3];
const REPEAT = 2;

/** The size of a C long in this process. The kernel writes each program's own layout, whatever its own is. */
export const WORD_BYTES = ['arm', 'ia32'].includes(process.arch) ? 4 : 8;

export interface KeyEvent {
  code: number;
  isDown: boolean;
  /** On the kernel's clock. */
  timeMs: number;
}

/** An event is two longs of time, a 16-bit type, a 16-bit code and a 32-bit value: 16 or 24 bytes. */
export class EventDecoder {
  private rest: Buffer = Buffer.alloc(0);
  private isSkipping = false;

  constructor(private readonly wordBytes: 4 | 8 = WORD_BYTES) {}

  /** "lost" says that the kernel's queue ran over, so that a release may be missing. Auto-repeat is left out. */
  decode(chunk: Buffer): (KeyEvent | 'lost')[] {
    const { wordBytes } = this;
    const size = 2 * wordBytes + 8;
    const events: (KeyEvent | 'lost')[] = [];
    let bytes = Buffer.concat([this.rest, chunk]);
    for (; bytes.length >= size; bytes = bytes.subarray(size)) {
      const type = bytes.readUInt16LE(size - 8);
      const code = bytes.readUInt16LE(size - 6);
      const value = bytes.readInt32LE(size - 4);
      if (type === EV_SYN && code === SYN_REPORT) this.isSkipping = false;
      if (type === EV_SYN && code === SYN_DROPPED) {
        this.isSkipping = true;
        events.push('lost');
      }
      if (type !== EV_KEY || value === REPEAT || this.isSkipping) continue;
      const timeMs = bytes.readUInt32LE(0) * 1000 + bytes.readUInt32LE(wordBytes) / 1000;
      events.push({ code, isDown: value !== 0, timeMs });
    }
    this.rest = bytes;
    return events;
  }
}
