import { expect, test } from 'vitest';
import { parseAssignment } from '../../src/control/pedal/values.js';
import { INITIAL_VALUES } from '../../src/dsp/parameters/table.js';
import { responseAt } from '../../src/dsp/response.js';
import { play, RATE, signal } from '../support/signals.js';

const IMPULSE = 0.01;

test.each([
  'response=bandpass q=6',
  'response=bandpass q=3 poles=four mode=0.7',
  'response=allpass q=0.5 poles=four mix=0.5',
  'response=vowel vowel.position=0.3 cutoff=1.3k q=3 poles=four filter2.routing=series mix=0.8',
  'response=vowel vowel.from=ee vowel.to=aw vowel.position=1',
  'filter2.routing=series filter2.response=highpass filter2.offset=-2 mix=0.7',
  'filter2.routing=series filter2.response=notch filter2.q=0.7',
  'filter2.routing=parallel filter2.response=lowpass filter2.offset=2.2 filter2.q=9 poles=four',
  'filter2.routing=parallel filter2.response=allpass filter2.offset=5 mode=1',
  'filter2.routing=parallel response=bandpass',
  'lows.level=1 response=bandpass',
  'lows.level=0.4 lows.cutoff=300 mode=1 mix=0.8 level=-4',
])('the curve that the panel draws is what the engine does to an impulse, with %s', (words) => {
  const values = Object.assign({}, ...words.split(' ').map(parseAssignment));
  const ringing = play(
    signal(RATE / 4, (frame) => (frame === 0 ? IMPULSE : 0)),
    { values },
  );
  for (const hz of [50, 150, 414, 600, 1000, 2000, 3100, 9000]) {
    const part = (wave: (angle: number) => number) =>
      ringing.reduce((sum, sample, frame) => sum + sample * wave((2 * Math.PI * hz * frame) / RATE), 0);
    const heard = Math.hypot(part(Math.cos), part(Math.sin)) / IMPULSE;
    expect(responseAt({ ...INITIAL_VALUES, ...values }, hz, RATE), `${hz} Hz`).toBeCloseTo(heard, 4);
  }
});
