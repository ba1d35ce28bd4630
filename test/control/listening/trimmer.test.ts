import { expect, it } from 'vitest';
import { runAction } from '../../../src/control/mapping/target.js';
import { noise, sine } from '../../support/signals.js';
import { joined } from '../../support/strings.js';
import { listeningPedal } from './rig.js';

const RATE = 8000;
const tone = (peakDb: number, seconds: number) => sine(230, seconds * RATE, 10 ** (peakDb / 20), RATE);

it('puts the one hardest note at −6 dBFS, whatever the DC and the trim before', async () => {
  const { store, trimmer, hear } = listeningPedal(RATE);
  store.set({ trim: -9 }, 'test');
  const withDc = (samples: Float32Array) => samples.map((x) => x + 0.05);
  await hear(withDc(tone(-3, 0.4)));
  const result = trimmer.measure();
  await hear(withDc(joined(tone(-30, 2), tone(-18, 0.1), tone(-30, 0.4))));
  expect(trimmer.status).toEqual({ secondsLeft: 3, peakDb: expect.closeTo(-18, 0) });
  await hear(withDc(tone(-30, 2.5)));
  expect(await result).toMatchObject({ trim: 12, advice: null });
  expect([store.get('trim'), trimmer.status]).toEqual([12, null]);
});

it.each([
  [0, -6, /clipped.*gain down/],
  [-40, 24, /very quiet.*gain up/],
])('at %i dBFS it sets %i dB and gives advice', async (peakDb, trim, advice) => {
  const { trimmer, hear } = listeningPedal(RATE);
  const result = trimmer.measure();
  await hear(tone(peakDb, 5));
  expect(await result).toMatchObject({ trim, advice: expect.stringMatching(advice) });
});

it('leaves trim alone if nothing is played', async () => {
  const { store, trimmer, hear } = listeningPedal(RATE);
  const result = trimmer.measure().catch(String);
  await hear(noise(1, 5 * RATE, 0.002));
  expect([await result, store.get('trim')]).toEqual([expect.stringContaining('Nothing was played'), 0]);
});

it('says so if there is no audio, or if that is lost on the way', async () => {
  const { audio, trimmer, hear } = listeningPedal(RATE);
  const result = trimmer.measure().catch(String);
  audio.tap = null;
  await hear(tone(-18, 0.2));
  expect(await result).toContain('no audio');
  await expect(trimmer.measure()).rejects.toThrow('no audio');
});

it('goes on while any caller waits, and is dropped when the last has gone', async () => {
  const { store, trimmer, hear } = listeningPedal(RATE);
  const callers = [new AbortController(), new AbortController()];
  const results = callers.map(({ signal }) => trimmer.measure(signal).catch(String));
  for (const caller of callers) {
    expect(trimmer.status).not.toBeNull();
    caller.abort();
    await hear(tone(-18, 0.2));
  }
  expect(await results[1]).toContain('cancelled');
  expect([trimmer.status, store.get('trim')]).toEqual([null, 0]);
});

it('can be started by a footswitch, and logs the outcome', async () => {
  const { pedal, store, logs, hear } = listeningPedal(RATE);
  runAction(pedal, 'trim.measure');
  await hear(tone(-12, 5.1));
  expect([store.get('trim'), logs]).toEqual([6, ['Set trim to 6 dB.']]);
});
