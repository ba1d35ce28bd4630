import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UsageError } from '../../../src/base/errors.js';
import { describeRange } from '../../../src/base/quantity.js';
import { parseAssignment, parseKnobValue, parseSetting } from '../../../src/control/pedal/values.js';
import { KNOBS } from '../../../src/dsp/parameters/knobs.js';
import { PARAMETERS } from '../../../src/dsp/parameters/table.js';
import { formatValue, fromNormalised } from '../../../src/dsp/parameters/scale.js';

test.each([
  ['cutoff=1.2k', { cutoff: 1200 }],
  ['cutoff=1.1 kHz', { cutoff: 1100 }],
  [' Cutoff = 800 HZ ', { cutoff: 800 }],
  ['cutoff=800\u00a0Hz', { cutoff: 800 }],
  ['cutoff=1e3', { cutoff: 1000 }],
  ['cutoff=1,2k', { cutoff: 1200 }],
  ['cutoff=1,200', { cutoff: 1200 }],
  ['cutoff=1 200', { cutoff: 1200 }],
  ['cutoff=1,200.5', { cutoff: 1200.5 }],
  ['cutoff=1.200,5', { cutoff: 1200.5 }],
  ['q=1,200', { q: 1.2 }],
  ['lfo.rate=0,125', { 'lfo.rate': 0.125 }],
  ['level=-6dB', { level: -6 }],
  ['level=−6 db', { level: -6 }],
  ['level=+3', { level: 3 }],
  ['mix=50%', { mix: 0.5 }],
  ['mode=lowpass', { mode: 0 }],
  ['mode=band', { mode: 0.5 }],
  ['p=High-pass', { mode: 1 }],
  ['response=all-pass', { response: 2 }],
  ['mix=.5', { mix: 0.5 }],
  ['p=25 %', { mode: 0.25 }],
  ['env.release=0.3s', { 'env.release': 300 }],
  ['lfo.depth=6st', { 'lfo.depth': 0.5 }],
  ['lfo.phase=90°', { 'lfo.phase': 90 }],
  ['bypass=ON', { bypass: 1 }],
  ['sync=no', { sync: 0 }],
  ['lfo.shape=Triangle', { 'lfo.shape': 1 }],
  ['lfo.division=4/1', { 'lfo.division': 1 }],
  ['k=1.5', { q: 2 }],
  ['k=1.975', { q: 40 }],
])('%s is read', (text, values) => {
  expect(parseAssignment(text)).toEqual(values);
});

test.each([
  ['cutoff=5', 'from 20 to 20000 Hz'],
  ['cutoff=NaN', 'from 20 to 20000 Hz'],
  ['cutoff=1e999', 'from 20 to 20000 Hz'],
  ['cutoff=800ms', 'from 20 to 20000 Hz'],
  ['cutoff=50%', 'from 20 to 20000 Hz'],
  ['cutoff=1,2,3', 'from 20 to 20000 Hz'],
  ['level=', 'from -60 to 12 dB'],
  ['k=2', 'from 0 to 1.975'],
  ['lfo.rate=1,200', 'Write 1.2 or 1200'],
  ['bypass=maybe', 'on or off'],
  ['lfo.division=4', 'one of free, 4/1'],
  ['cutof=800', 'Did you mean "cutoff"?'],
  ['lfo_rate=2', 'Did you mean "lfo.rate"?'],
  ['attack=2', 'Did you mean "env.attack" or "trigger.attack"?'],
  ['resonance=4', 'Did you mean "q"?'],
  ['colour=4', 'Choose from cutoff, q'],
  ['cutoff', 'NAME=VALUE'],
  ['mode=notch', 'A notch is mode=band with band=0'],
])('%s is refused with the cause', (text, message) => {
  expect(() => parseAssignment(text)).toThrow(UsageError);
  expect(() => parseAssignment(text)).toThrow(message);
});

test('every value that a label shows can be typed back', () => {
  for (const parameter of PARAMETERS) {
    for (let step = 0; step <= 20; step++) {
      const label = formatValue(parameter, fromNormalised(parameter, step / 20));
      const typed = parseAssignment(`${parameter.name}=${label}`)[parameter.name]!;
      expect(formatValue(parameter, typed)).toBe(label);
    }
  }
});

test('both ends of the range that a message names are accepted', () => {
  for (const knob of KNOBS.filter(({ parameter }) => !parameter.choices)) {
    const [low, high] = describeRange(knob).split(' to ');
    expect(parseKnobValue(knob, low)).toBeCloseTo(knob.min, 2);
    expect(parseKnobValue(knob, high)).toBeCloseTo(knob.max, 2);
  }
});

test('any text gives a value in range or a usage error', () => {
  const text = fc.string({ unit: fc.constantFrom(...'0123456789.,-+ eks%', 'Hz', 'dB', 'on'), maxLength: 8 });
  const property = fc.property(fc.constantFrom(...KNOBS), text, (knob, typed) => {
    try {
      const value = parseKnobValue(knob, typed);
      return value >= knob.min && value <= knob.max;
    } catch (error) {
      return error instanceof UsageError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([
  ['2', 0],
  [2, 0],
  ['4', 1],
  [4, 1],
  ['four', 1],
])('reads poles = %j as a count of poles', (given, index) => {
  expect(parseSetting('poles', given)).toEqual({ poles: index });
});
