import pino from 'pino';
import { expect, test } from 'vitest';
import type { StreamInfo } from '../../../../src/control/pedal/audio-status.js';
import { Monitor } from '../../../../src/daemon/audio/monitor.js';
import { createShared } from '../../../../src/daemon/audio/thread/shared.js';
import { createProcessor, targetsOf } from '../../../support/probe.js';

const STREAM: StreamInfo = {
  host: 'ALSA',
  inputDevice: 'card',
  outputDevice: 'card',
  inputChannels: 2,
  outputChannels: 2,
  input: null,
  rate: 48_000,
  frames: 96,
  periods: 2,
  latencyMs: 4,
  realtime: true,
};

test("the reported latency includes the driven filter's four frames, while it is heard", () => {
  const processor = createProcessor({ rate: STREAM.rate, inputChannels: 2, outputChannels: 2 });
  const monitor = new Monitor({ ...createShared(), readings: processor.readings }, pino({ enabled: false }));
  monitor.running(STREAM, undefined);
  processor.reset(targetsOf({}));
  const addedFrames = [{}, { drive: 12 }, { bypass: 1 }].map((slots) => {
    targetsOf(slots, processor.targets);
    processor.exports.play(STREAM.frames, true, false);
    return Math.round(48 * (monitor.status().stream!.latencyMs - STREAM.latencyMs));
  });
  expect(addedFrames).toEqual([0, 4, 0]);
});
