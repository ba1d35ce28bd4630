import { clamp } from '../dsp/parameters/scale.js';
import { byId, create, setAttribute } from './dom.js';
import type { View } from './view.js';

const FLOOR_DB = -60;
/** Long enough to be seen by someone who looks down only between phrases. */
const CLIP_HOLD_MS = 4000;

function createMeter(id: string): (peaks: number[], clips: number) => void {
  const [bars, mark] = [byId(`${id}-bars`), byId(`${id}-clip`)];
  let clipsSeen = Infinity;
  let clippedAtMs = -Infinity;
  return (peaks, clips) => {
    const levelsDb = (peaks.length > 0 ? peaks : [0]).map((peak) =>
      clamp(20 * Math.log10(peak), FLOOR_DB, 0),
    );
    if (bars.childElementCount !== levelsDb.length) bars.replaceChildren(...levelsDb.map(() => create('i')));
    bars.querySelectorAll('i').forEach((bar, channel) => {
      bar.style.setProperty('--unlit', `${((100 * levelsDb[channel]) / FLOOR_DB).toFixed(1)}%`);
    });
    const loudestDb = Math.round(Math.max(...levelsDb));
    setAttribute(bars, 'aria-valuenow', loudestDb);
    setAttribute(bars, 'aria-valuetext', loudestDb > FLOOR_DB ? `${loudestDb} dB` : 'silent');

    if (clips > clipsSeen) clippedAtMs = performance.now();
    clipsSeen = clips;
    const lit = performance.now() - clippedAtMs < CLIP_HOLD_MS;
    mark.classList.toggle('lit', lit);
    setAttribute(mark, 'aria-hidden', !lit);
  };
}

export function createMeters(): View {
  const [showInput, showOutput] = [createMeter('input'), createMeter('output')];
  return ({ meters }) => {
    showInput(meters.input, meters.inputClips);
    showOutput(meters.output, meters.outputClips);
  };
}
