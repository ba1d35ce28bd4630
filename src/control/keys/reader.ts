/** One open node of /dev/input. */

import { closeSync, constants, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { EventDecoder, type KeyEvent } from './events.js';

/** The system calls that Node lacks. native/input.cc has them. */
export interface InputCalls {
  /** Returns a pipe that carries the device's events, stamped by CLOCK_MONOTONIC, and ends when the device goes. */
  relayInput(descriptor: number): number;
  /** False if another program has grabbed it. */
  grabInput(descriptor: number, grab: boolean): boolean;
}

export interface ReaderListener {
  /** `timeMs` is on the clock of `performance.now()`. */
  onKey(event: KeyEvent): void;
  onLoss(): void;
  onEnd(): void;
}

export class KeyReader {
  private isGrabbed = false;
  /** Another program has grabbed it, so no key arrives. */
  isTaken = false;
  private readonly descriptor: number;
  private readonly pipe: Socket;

  /** Throws the system's error if the node cannot be opened. */
  constructor(
    path: string,
    private readonly calls: InputCalls,
    listener: ReaderListener,
  ) {
    this.descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      this.pipe = new Socket({ fd: calls.relayInput(this.descriptor), readable: true, writable: false });
    } catch (error) {
      closeSync(this.descriptor);
      throw error;
    }
    const decoder = new EventDecoder();
    this.pipe.on('data', (chunk: Buffer) => {
      const offsetMs = performance.now() - Number(process.hrtime.bigint()) / 1e6;
      for (const event of decoder.decode(chunk)) {
        if (event === 'lost') listener.onLoss();
        else listener.onKey({ ...event, timeMs: event.timeMs + offsetMs });
      }
    });
    this.pipe.on('end', () => listener.onEnd()).on('error', () => listener.onEnd());
  }

  grab(wanted: boolean): void {
    if (wanted === this.isGrabbed) return void (this.isTaken = false);
    const isDone = this.calls.grabInput(this.descriptor, wanted);
    this.isGrabbed = wanted && isDone;
    this.isTaken = wanted && !isDone;
  }

  close(): void {
    // The relay's copy of the descriptor lasts a moment longer, and would keep the grab.
    this.grab(false);
    this.pipe.destroy();
    closeSync(this.descriptor);
  }
}
