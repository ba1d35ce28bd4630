import { expect, it, vi } from 'vitest';
import { SpectrumAnalyser } from '../../../src/control/listening/spectrum.js';
import { sine } from '../../support/signals.js';
import { mixed } from '../../support/strings.js';
import { eventually, serve } from '../web/served.js';
import { listeningPedal } from './rig.js';

const bandOf = (hz: number) => Math.round((119 * Math.log10(hz / 20)) / 3);

it.each([16_000, 48_000, 192_000])(
  'shows each partial at its level, before and after the filter, at %i Hz',
  async (rate) => {
    const { store, audio, hear } = listeningPedal(rate);
    store.set({ cutoff: 500, q: 4, smoothing: 1 }, 'test');
    await hear(mixed(sine(100, 0.3 * rate, 0.1, rate), sine(500, 0.3 * rate, 0.01, rate)));
    const { input, output } = new SpectrumAnalyser().measure(audio.tap);
    const levels = (bands: number[]) => [100, 500, 2000].map((hz) => bands[bandOf(hz)]);
    const near = (db: number) => expect.toSatisfy((level) => Math.abs(level - db) <= 1);
    expect(levels(input)).toEqual([near(-20), near(-40), -100]);
    expect(levels(output)).toEqual([near(-20), near(-28), -100]);
  },
);

it('is computed only while a panel asks, and goes to that panel alone', async () => {
  const computed = vi.spyOn(SpectrumAnalyser.prototype, 'measure');
  const { connect } = await serve();
  const [looking, other] = [await connect(), await connect()];
  const twoMoreMessages = async () => {
    const { length } = other.messages;
    await eventually(() => expect(other.messages.length).toBeGreaterThan(length + 1));
  };
  await twoMoreMessages();
  expect(computed).not.toHaveBeenCalled();

  looking.socket.send('{"spectrum":true}');
  const silent = Array(120).fill(-100);
  await eventually(() =>
    expect(looking.json()).toContainEqual({ spectrum: { input: silent, output: silent } }),
  );
  looking.socket.send('{"spectrum":false}');
  looking.socket.send('{"spectrum":"yes"}');
  await eventually(() =>
    expect(looking.json()).toContainEqual({ error: '"spectrum" must be true or false.' }),
  );
  computed.mockClear();
  await twoMoreMessages();
  expect(computed).not.toHaveBeenCalled();
  expect(other.json().filter(({ spectrum }) => spectrum)).toEqual([]);
});
