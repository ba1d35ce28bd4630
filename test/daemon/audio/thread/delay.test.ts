import pino from 'pino';
import { expect, test } from 'vitest';
import type { StreamInfo } from '../../../../src/control/pedal/audio-status.js';
import { Monitor } from '../../../../src/daemon/audio/monitor.js';
import { Stage } from '../../../../src/daemon/audio/thread/rehearsal/stage.js';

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
  const stage = new Stage({ rate: STREAM.rate, perform() {} });
  const monitor = new Monitor(stage.shared, pino({ enabled: false }));
  monitor.running(STREAM, undefined);
  stage.restart();
  const addedFrames = [{}, { drive: 12 }, { bypass: 1 }].map((slots) => {
    stage.play(slots, STREAM.frames);
    return Math.round(48 * (monitor.status().stream!.latencyMs - STREAM.latencyMs));
  });
  expect(addedFrames).toEqual([0, 4, 0]);
});
