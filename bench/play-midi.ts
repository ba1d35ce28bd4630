/**
 * Loaded into the daemon with --import, it plays a keyboard, two pedals and a clock. The bytes go in where an ALSA
 * port hands them over, so that the soak also runs on a host with no sequencer.
 */

import { isMainThread } from 'node:worker_threads';
import type * as Routing from '../src/control/midi/router.js';

const TICK_MS = 20;

function bytesAt(tick: number): number[][] {
  const note = 40 + (Math.floor(tick / 10) % 24);
  const travel = (ticks: number): number => Math.round(63.5 + 63.5 * Math.sin(tick / ticks));
  const messages = [[0xf8], [0xb0, 11, travel(100)], [0xb0, 71, travel(7)], [0xe0, 0, travel(13)]];
  if (tick % 10 === 0) messages.push([0x90, note, 100]);
  if (tick % 10 === 9) messages.push([0x80, note, 0]);
  if (tick % 250 === 0) messages.push([0xc0, (tick / 250) % 8]);
  return messages;
}

function play(router: Routing.Router): void {
  const port = router.connect('Soak');
  let tick = 0;
  setInterval(() => bytesAt(tick++).forEach((bytes) => port.receive(bytes, performance.now())), TICK_MS);
}

if (isMainThread) {
  // The command is one bundle, so its router is found as that stores its settings.
  Object.defineProperty(Object.prototype, 'settings', {
    set(this: Routing.Router, value: unknown) {
      Object.defineProperty(this, 'settings', {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
      if (/^_?Router\d*$/.test(this.constructor.name)) setImmediate(() => play(this));
    },
  });
}
