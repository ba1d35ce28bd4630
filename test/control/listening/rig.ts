import { onTestFinished, vi } from 'vitest';
import type { AudioMonitor } from '../../../src/control/pedal/audio-status.js';
import { createPedal } from '../../../src/control/pedal/index.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { createTapMemory, TapReader } from '../../../src/control/listening/tap.js';
import { Processor } from '../../../src/dsp/load.js';
import { TAP_LANES } from '../../../src/dsp/parameters/readings.js';
import { RATE } from '../../support/signals.js';

/** A real pedal and processor, on a clock that runs only while something is played. */
export function listeningPedal(rate = RATE) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'setInterval', 'clearInterval', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const memory = createTapMemory();
  const processor = new Processor({ rate, inputChannels: 1, outputChannels: 2 });
  let started = false;
  const store = new ParameterStore((targets) =>
    started ? processor.setTargets(targets) : processor.reset(targets),
  );
  started = true;
  const audio: { tap: TapReader | null } = { tap: new TapReader(memory, rate) };
  const logs: string[] = [];
  const keep = (line: string) => void logs.push(line);
  const pedal = createPedal(store, audio as AudioMonitor, {
    debug: keep,
    info: keep,
    warn: keep,
    error: keep,
  });

  async function hear(samples: Float32Array) {
    const period = rate / 100;
    for (let at = 0; at + period <= samples.length; at += period) {
      processor.input.set(samples.subarray(at, at + period));
      processor.exports.play(period, false, false);
      // As native/play.cc does it.
      for (let n = 0, to = TAP_LANES * memory.written[0]; n < TAP_LANES * period; n++)
        memory.samples[to++ % memory.samples.length] = processor.tap[n];
      memory.written[0] += period;
      await vi.advanceTimersByTimeAsync(10);
    }
  }
  return { ...pedal, pedal, audio, logs, hear };
}
