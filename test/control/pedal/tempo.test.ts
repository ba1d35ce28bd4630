import { describe, expect, it } from 'vitest';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { Tempo } from '../../../src/control/pedal/tempo.js';
import { SLOT } from '../../../src/dsp/parameters/targets.js';

describe('tap tempo', () => {
  it.each([
    ['marks the downbeat with one tap', [0], 120, 0],
    ['is set by the second tap', [0, 600], 100, 1],
    ['averages uneven taps', [0, 620, 1190, 1830, 2400], 100, 4],
    ['ignores a bouncing switch', [0, 8, 600, 615], 100, 1],
    ['takes a clearly new tempo at once', [0, 600, 1200, 1600], 150, 3],
    ['starts again after a pause', [0, 600, 10_000, 11_000], 60, 1],
    ['stops at the fastest tempo', [0, 150], 300, 1],
  ])('%s', (_, tapsMs, bpm, beat) => {
    let targets: Float64Array = new Float64Array();
    const tempo = new Tempo(new ParameterStore((published) => (targets = published)));
    for (const timeMs of tapsMs) tempo.tap(timeMs);
    expect([targets[SLOT.tempo], targets[SLOT.beat]]).toEqual([bpm, beat]);
    expect(targets[SLOT.beatMarks]).toBeGreaterThan(0);
  });
});
