import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { spell } from '../../../src/control/mapping/control.js';
import { Decoder } from '../../../src/control/midi/decoder.js';
import { fromHex } from '../../support/midi.js';

const decode = (hex: string) => new Decoder().decode(fromHex(hex), 0);
const readings = (hex: string) =>
  decode(hex).flatMap((message) => (message.type === 'control' ? message.readings : []));
const valuesOf = (control: string, hex: string) =>
  readings(hex).flatMap((reading) => (spell(reading.control) === control ? [reading.value] : []));

describe('the MIDI decoder', () => {
  it('counts channels and programs from 1', () => {
    expect(decode('CF 00')).toEqual([{ type: 'program', channel: 16, program: 1 }]);
  });

  it('takes a note-on of velocity 0 for a release, and ignores the velocity of a note-off', () => {
    const release = { type: 'note', channel: 1, note: 60, velocity: 0 };
    expect(decode('90 3C 00 80 3C 40')).toEqual([release, release]);
  });

  it('reads pitch bend and song position with the low byte first', () => {
    expect(decode('E0 01 40 F2 02 01')).toEqual([
      { type: 'bend', channel: 1, value: 8193 },
      { type: 'position', sixteenths: 130 },
    ]);
  });

  it('reads channel pressure, and key pressure with its key', () => {
    expect(decode('D0 11 A0 3C 22')).toEqual([
      { type: 'pressure', channel: 1, value: 0x11 },
      { type: 'pressure', channel: 1, value: 0x22, note: 60 },
    ]);
  });

  it('keeps running status across a clock pulse, even in the middle of a message', () => {
    expect(valuesOf('cc 74', 'B0 4A 01 4A F8 02 FE 4A 03')).toEqual([1, 2, 3]);
  });

  it('ends running status at a system message', () => {
    expect(valuesOf('cc 74', 'B0 4A 01 F3 05 4A 02')).toEqual([1]);
    expect(decode('F2 00 00 01 01')).toHaveLength(1);
  });

  it('forgets running status and the selected NRPN at a system reset', () => {
    expect(decode('90 3C FF 40 3C 40')).toEqual([{ type: 'reset' }]);
    expect(valuesOf('cc 6', 'B0 63 00 62 01 FF B0 06 10')).toEqual([16]);
  });

  it('skips SysEx, and hears the message that cuts one short', () => {
    expect(valuesOf('cc 74', 'B0 4A 01 F0 4A 02 F7 4A 03 F0 01 02 B0 4A 04')).toEqual([1, 4]);
  });

  it('resets the fine half of a 14-bit controller with each coarse byte', () => {
    expect(valuesOf('cc14 1', 'B0 01 40 21 7F 21 05 01 41')).toEqual([8192, 8319, 8197, 8320]);
  });

  it('goes back to the usual order when a lone fine half only happened to come before a pair', () => {
    const decoder = new Decoder();
    const timed = [
      ['B0 21 7E', 0],
      ['B0 01 41', 8],
      ['B0 21 02', 8.3],
      ['B0 21 09', 30],
    ] as const;
    const last = timed.map(([hex, timeMs]) => decoder.decode(fromHex(hex), timeMs)[0]).slice(2);
    expect(last).toMatchObject([8322, 8329].map((value) => ({ readings: [{ value }, {}] })));
  });

  it('takes an NRPN whose fine half comes first', () => {
    expect(valuesOf('nrpn 1', 'B0 63 00 62 01 26 05 06 40 26 7F 06 3F').slice(1)).toEqual([8197, 8197, 8191]);
  });

  it('makes nothing of a fine half until there is a coarse one on the same channel', () => {
    expect(valuesOf('cc14 1', 'B1 01 40 B0 21 7F')).toEqual([8192]);
  });

  it('sends data entry to the selected NRPN, and to no plain knob', () => {
    const hex = 'B0 63 02 62 2C 06 40 26 01 06 41';
    expect(valuesOf('nrpn 300', hex)).toEqual([8192, 8193, 8320]);
    expect(valuesOf('cc 6', hex)).toEqual([]);
  });

  it('keeps the coarse half of an NRPN that is selected again before the fine one', () => {
    expect(valuesOf('nrpn 1', 'B0 63 00 62 01 06 40 63 00 62 01 26 01')).toEqual([8192, 8193]);
  });

  it.each([
    ['nothing was selected', 'B0'],
    ['the null RPN', 'B0 63 00 62 01 65 7F 64 7F'],
    ['the null NRPN', 'B0 63 00 62 01 63 7F 62 7F'],
    ['a reset of all controllers', 'B0 63 00 62 01 79 00'],
  ])('leaves CC 6 a plain knob after %s', (_, before) => {
    expect(valuesOf('cc 6', `${before} 06 10`)).toEqual([16]);
  });

  it('does not give the value of an RPN to the NRPN selected before it', () => {
    const hex = 'B0 63 00 62 01 65 00 64 00 06 0C 26 32';
    expect(valuesOf('nrpn 1', hex)).toEqual([]);
    expect(decode(hex).at(-1)).toEqual({ type: 'bend range', channel: 1, semitones: 12.5 });
  });

  it('decodes any bytes the same, however they are split', () => {
    const pieces = fc.array(fc.array(fc.nat(255), { maxLength: 6 }), { maxLength: 40 });
    const property = fc.property(pieces, (chunks) => {
      const decoder = new Decoder();
      expect(chunks.flatMap((chunk) => decoder.decode(chunk, 0))).toEqual(
        new Decoder().decode(chunks.flat(), 0),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
