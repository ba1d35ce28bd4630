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
    ['waits after one tap off the beat', [0, 600, 1200, 1600], 100, 2],
    ['takes a new tempo at its second tap', [0, 600, 1200, 1600, 2000], 150, 4],
    ['ignores one tap too many', [0, 600, 1200, 1400, 1800], 100, 3],
    ['ignores one halfway between two beats', [0, 600, 1200, 1500, 1800], 100, 3],
    ['ignores a late tap', [0, 600, 1200, 2000, 2400], 100, 4],
    ['ignores a beat that was left out', [0, 600, 1200, 2400, 3000], 100, 5],
    ['keeps the tempo through a hesitation', [0, 600, 1200, 2050, 2650], 100, 4],
    ['gets over a stray second tap', [0, 200, 600, 1200, 1800], 100, 4],
    ['follows to twice the tempo', [0, 600, 1200, 1500, 1800, 2100, 2400], 200, 5],
    ['follows to half the tempo', [0, 600, 1200, 2400, 3600], 50, 4],
    ['starts again after a pause', [0, 600, 10_000, 11_000], 60, 1],
    ['stops at the fastest tempo', [0, 150], 300, 1],
  ])('%s', (_, tapsMs, bpm, beat) => {
    let targets: Float64Array = new Float64Array();
    const tempo = new Tempo(new ParameterStore((published) => (targets = published)));
    for (const timeMs of tapsMs) tempo.tap(timeMs);
    expect([targets[SLOT.tempo], targets[SLOT.beat]]).toEqual([bpm, beat]);
    expect(targets[SLOT.beatMarks]).toBeGreaterThan(0);
  });

  it('puts the beat where the finger was, however long the tap took to come', () => {
    let targets: Float64Array = new Float64Array();
    const tempo = new Tempo(new ParameterStore((published) => (targets = published)));
    tempo.tap(0);
    tempo.tap(600, 150);
    expect(targets[SLOT.beat]).toBe(1.25);
  });
});
