import { describe, expect, it } from 'vitest';
import { describeMapping } from '../../../src/control/mapping/describe.js';
import { mappingSchema } from '../../../src/control/mapping/schema.js';

const parse = (entry: object) => mappingSchema.safeParse({ from: 'cc 11', to: 'cutoff', ...entry });

describe('a [[map]] entry', () => {
  it.each([
    [{ from: 'CC#74' }, { from: 'cc 74' }],
    [{ from: 'cc14' }, { from: 'cc 14' }],
    [{ from: 'CC14 1' }, { from: 'cc14 1' }],
    [{ from: 'Pitch Bend' }, { from: 'bend' }],
    [{ from: '/1/Fader5' }, { from: '/1/Fader5' }],
    [{ to: 'Next' }, { to: 'preset.next' }],
    [{ to: 'ω' }, { to: 'omega' }],
    [{ channel: 'any' }, { channel: undefined }],
    [{ device: 'Pedal:Pedal MIDI 1 20:0' }, { device: 'Pedal:Pedal MIDI 1' }],
    [{ range: ['2,2k', '300 Hz'] }, { range: [2200, 300] }],
    [{ to: 'lfo.shape', range: ['sine', 'square'] }, { range: [0, 4] }],
  ])('reads %j as %j, which reads as itself', (entry, expected) => {
    const { data } = parse(entry);
    expect(data).toMatchObject(expected);
    expect(mappingSchema.parse(JSON.parse(JSON.stringify(data)))).toEqual(data);
  });

  it.each([
    [{ from: undefined }, 'from', 'from is missing'],
    [{ from: 74 }, 'from', 'is no control such as "cc 74"'],
    [{ from: 'nrnp 4' }, 'from', 'Did you mean "nrpn"?'],
    [{ from: 'cc 128' }, 'from', 'from 0 to 127'],
    [{ from: 'cc14 32' }, 'from', 'from 0 to 31'],
    [{ from: 'program 0' }, 'from', 'from 1 to 128'],
    [{ from: 'bend 2' }, 'from', 'write channel = 2'],
    [{ to: 'resonance' }, 'to', 'Did you mean "q"?'],
    [{ to: 'preset' }, 'to', 'nothing, preset:NAME'],
    [{ channel: 0 }, 'channel', 'from 1 to 16'],
    [{ device: '' }, 'device', 'sallen devices'],
    [{ travel: [5] }, 'travel', 'travel = [13, 116]'],
    [{ travel: [5, 5] }, 'travel', 'must differ'],
    [{ travel: [0, 200] }, 'travel', 'from 0 to 127'],
    [{ range: [0, 100] }, 'range', 'from 20 to 20000 Hz'],
    [{ mode: 'relative' }, 'mode', 'twos-complement, offset, sign-bit'],
    [{ from: 'bend', mode: 'offset' }, 'mode', 'needs a "cc" control'],
    [{ to: 'tap', range: [0, 1] }, 'range', '"tap" is an action'],
    [{ from: '/fader', channel: 1 }, 'channel', 'not OSC addresses'],
    [{ argument: 2 }, 'argument', 'not MIDI controls'],
    [{ steps: 50 }, 'steps', "needs an encoder's mode"],
    [{ mode: 'toggle', takeover: true }, 'takeover', 'knobs, faders and pedals'],
  ])('refuses %j at its key, with the remedy', (entry, key, remedy) => {
    expect(parse(entry).error?.issues).toMatchObject([
      { path: [key], message: expect.stringContaining(remedy) },
    ]);
  });

  it('is described in one line', () => {
    const entry = { device: 'Pedal', channel: 1, travel: [13, 116], range: [300, 2200], takeover: true };
    expect(describeMapping(parse(entry).data!)).toBe(
      'cc 11 on Pedal, channel 1, travel 13 to 116 → cutoff, 300 Hz to 2.2 kHz, soft takeover',
    );
  });
});
