import { expect, it } from 'vitest';
import { findBreaks, type Json } from './compare.js';
import { shapeOf } from './shape.js';

const ANSWER = { note: null, presets: [{ number: 1, description: 'Dark' }, { number: 2 }] };

it.each<[string, Json, Json]>([
  ['a key at any depth', { q: { max: 40 } }, { drive: {}, q: { max: 40, group: 'filter' } }],
  ['a key in an object in a list', [{ to: 'q' }], [{ to: 'q', hold: true }]],
  ['the rounding of a 32-bit float', [3704.6443592], [Math.fround(3704.6443592)]],
  ['a JSON field', shapeOf(ANSWER), shapeOf({ ...ANSWER, tuner: { cents: 3 } })],
  [
    'an optional field that is always there',
    shapeOf(ANSWER),
    shapeOf({ note: null, presets: [ANSWER.presets[0]] }),
  ],
])('%s is allowed', (_, recorded, found) => {
  expect(findBreaks(recorded, found)).toEqual([]);
});

it.each<[Json, Json, string]>([
  [{ q: { max: 40 } }, { q: { max: 40.01 } }, 'q > max was 40 and is 40.01'],
  [{ q: { max: 40 } }, {}, 'q is gone'],
  [{ q: { max: 40 } }, { q: 40 }, 'q was {"max":40} and is 40'],
  [{ saw: 2, ramp: 3 }, { saw: 3, ramp: 3 }, 'saw was 2 and is 3'],
  [{ curve: [0, 1] }, { curve: [0, 1, 2] }, 'curve was [0,1] and is [0,1,2]'],
  [{ range: null }, { range: [0, 1] }, 'range was null and is [0,1]'],
  [{ bypass: 1 }, { bypass: true }, 'bypass was 1 and is true'],
  [shapeOf(ANSWER), shapeOf({ ...ANSWER, note: '' }), '$.note was "<null>" and is "<string>"'],
  [shapeOf(ANSWER), shapeOf({ note: null, presets: [{ number: 1 }] }), '$.presets[].description is gone'],
  [
    shapeOf(ANSWER),
    shapeOf({ note: null, presets: [...ANSWER.presets, {}] }),
    '$.presets[].number was "<number>" and is "<absent|number>"',
  ],
])('change %$ is reported', (recorded, found, report) => {
  expect(findBreaks(recorded, found)).toEqual([report]);
});

it('a host with MIDI gives the same shape as a host without', () => {
  const without = shapeOf({ midi: { reason: 'No MIDI', port: null, inputs: [] } });
  expect(shapeOf({ midi: { reason: null, port: '128:0', inputs: ['FCB1010'] } })).toEqual(without);
  expect(shapeOf({ midi: { reason: null, port: 128, inputs: [] } })).not.toEqual(without);
});
