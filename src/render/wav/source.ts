import { closeSync, fstatSync, openSync, read, type Stats } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { codeOf } from '../../base/errors.js';

const readInto = promisify(read);
const SKIP_BYTES = 1 << 16;

/** Bytes from a file or a pipe, in memory that does not depend on what the bytes claim. */
export class ByteSource {
  position = 0;
  readonly stats: Stats;
  /** Infinity for a pipe. */
  readonly size: number;
  private readonly fd: number;
  private peeked: Buffer = Buffer.alloc(0);

  /** `-` is standard input. */
  constructor(path: string) {
    this.fd = path === '-' ? 0 : openSync(path, 'r');
    this.stats = fstatSync(this.fd);
    this.size = this.stats.isFile() ? this.stats.size : Infinity;
  }

  /** Returns the count of bytes read, which falls short only at the end. */
  async fill(target: Buffer): Promise<number> {
    let filled = this.peeked.copy(target);
    this.peeked = this.peeked.subarray(filled);
    while (filled < target.length) {
      const count = await this.readSome(target.subarray(filled), this.position + filled);
      if (count === 0) break;
      filled += count;
    }
    this.position += filled;
    return filled;
  }

  async take(count: number): Promise<Buffer> {
    const bytes = Buffer.alloc(count);
    return bytes.subarray(0, await this.fill(bytes));
  }

  async peek(count: number): Promise<Buffer> {
    const bytes = await this.take(count);
    this.peeked = Buffer.concat([bytes, this.peeked]);
    this.position -= bytes.length;
    return bytes;
  }

  /** A pipe only moves forward, and stops at its end. */
  async seek(position: number): Promise<void> {
    if (this.size < Infinity) {
      this.peeked = Buffer.alloc(0);
      this.position = Math.min(position, this.size);
      return;
    }
    const scratch = Buffer.allocUnsafe(SKIP_BYTES);
    while (this.position < position) {
      if ((await this.fill(scratch.subarray(0, Math.min(SKIP_BYTES, position - this.position)))) === 0) break;
    }
  }

  close(): void {
    if (this.fd !== 0) closeSync(this.fd);
  }

  private async readSome(target: Buffer, position: number): Promise<number> {
    for (;;) {
      try {
        return (await readInto(this.fd, target, 0, target.length, this.size < Infinity ? position : null))
          .bytesRead;
      } catch (error) {
        // An inherited pipe may be non-blocking.
        if (codeOf(error) !== 'EAGAIN') throw error;
        await delay(1);
      }
    }
  }
}
