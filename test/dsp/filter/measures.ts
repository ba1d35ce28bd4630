import { readFileSync } from 'node:fs';
import { peakOf, RATE } from '../../support/signals.js';

/** The rows of a file that ngspice's runs left. */
export function readFixture(name: string) {
  const text = readFileSync(new URL(`../../fixtures/circuit/${name}.csv`, import.meta.url), 'utf8');
  const [, ...lines] = text.trim().split('\n');
  return lines.map((line) => line.split(',').map(Number));
}

/** The amplitude and phase of a frequency of which `samples` holds whole cycles. */
export function partial(samples: ArrayLike<number>, hz: number, rate = RATE) {
  let [sin, cos] = [0, 0];
  for (let n = 0; n < samples.length; n++) {
    sin += samples[n] * Math.sin((2 * Math.PI * hz * n) / rate);
    cos += samples[n] * Math.cos((2 * Math.PI * hz * n) / rate);
  }
  return { size: (2 * Math.hypot(sin, cos)) / samples.length, phase: Math.atan2(cos, sin) };
}

/** From the first and the last rising zero crossing. */
export function pitchOf(samples: Float32Array, rate = RATE) {
  const crossings: number[] = [];
  samples.forEach((x, n) => {
    if (x >= 0 && samples[n - 1] < 0) crossings.push(n - x / (x - samples[n - 1]));
  });
  return (rate * (crossings.length - 1)) / (crossings.at(-1)! - crossings[0]);
}

export const cents = (hz: number, fromHz: number) => 1200 * Math.log2(hz / fromHz);

/** The largest third difference. It leaves 2e-5 of a tone of 200 Hz, and all of an edge or a corner. */
export function clickOf(samples: Float32Array) {
  return peakOf(samples.map((x, n, all) => (n < 3 ? 0 : x - 3 * all[n - 1] + 3 * all[n - 2] - all[n - 3])));
}
