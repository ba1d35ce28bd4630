/** The response curve: drawn from the filter's own equations, and dragged for cutoff and resonance. */

import { PARAMETER, type ParameterValues } from '../dsp/parameters/table.js';
import { responseAt } from '../dsp/filter/response.js';
import { clamp, constrain } from '../dsp/parameters/scale.js';
import { byId, create, onDrag, setAttribute, setText } from './dom.js';
import type { Link } from './link.js';
import type { Status } from '../control/pedal/status.js';
import type { View } from './view.js';

/** A little wider than the cutoff's range, so that a thumb reaches both ends. */
const [LOW_HZ, HIGH_HZ] = [14, 28_000];
const [TOP_DB, BOTTOM_DB] = [38, -30];
const GRID_HZ = [30, 100, 300, 1000, 3000, 10_000];
const GRID_DB = [24, 12, 0, -12];
const POINTS = 120;
/** Extra points around the cutoff, as ratios to it: a sharp peak would fall between the regular ones. */
const NEAR_CUTOFF = [-16, -8, -4, -2, -1, 0, 1, 2, 4, 8, 16].map((step) => 1.005 ** step);
const GRAB_PX = 32;
const USUAL_RATE = 48_000;

// Positions are percentages of the plot, from its top left corner.
const xOf = (hz: number): number => (100 * Math.log(hz / LOW_HZ)) / Math.log(HIGH_HZ / LOW_HZ);
const hzAt = (x: number): number => LOW_HZ * (HIGH_HZ / LOW_HZ) ** (x / 100);
const yOf = (db: number): number => (100 * (TOP_DB - db)) / (TOP_DB - BOTTOM_DB);
const gainAt = (y: number): number => 10 ** ((TOP_DB - (y / 100) * (TOP_DB - BOTTOM_DB)) / 20);
const yOfGain = (gain: number): number => clamp(yOf(20 * Math.log10(gain)), -50, 150);

/** The frequency that `ratio` multiplies, while the cutoff follows a note. */
function syncedHz({ parameters, note }: Status): number | undefined {
  return parameters.sync && note !== null ? 440 * 2 ** ((note - 69) / 12) : undefined;
}

function restingHz(state: Status): number {
  const noteHz = syncedHz(state);
  return noteHz ? noteHz * state.parameters.ratio : state.parameters.cutoff;
}

function trace(values: ParameterValues, cutoffHz: number, rate: number): string {
  const highestHz = 0.49 * rate;
  const at = { ...values, cutoff: Math.min(cutoffHz, highestHz), sync: 0, bypass: 0 };
  const regular = Array.from({ length: POINTS + 1 }, (_, index) => hzAt((100 * index) / POINTS));
  const points = [...regular, ...NEAR_CUTOFF.map((ratio) => ratio * at.cutoff)]
    .sort((a, b) => a - b)
    .map(
      (hz) => `${xOf(hz).toFixed(2)} ${yOfGain(responseAt(at, Math.min(hz, highestHz), rate)).toFixed(2)}`,
    );
  return `M-50 150L-50 ${points[0].split(' ')[1]}L${points.join('L')}H150V150`;
}

/** What a player would call the shape. */
function characterOf({ mode, band }: ParameterValues): string {
  if (Math.abs(mode - 0.5) > 0.25) return mode < 0.5 ? 'Low-pass' : 'High-pass';
  if (Math.abs(band - 1) < 0.1) return Math.abs(mode - 0.5) < 0.05 ? 'Flat' : 'Shelf';
  return band < 1 ? 'Notch' : 'Peak';
}

function drawGrid(): void {
  const line = (axis: 'left' | 'top', percent: number, text: string): void => {
    const element = create('span', { class: axis }, text);
    element.style[axis] = `${percent}%`;
    byId('grid').append(element);
  };
  for (const hz of GRID_HZ) line('left', xOf(hz), hz < 1000 ? `${hz}` : `${hz / 1000}k`);
  for (const db of GRID_DB) line('top', yOf(db), db === 0 ? '0 dB' : `${db > 0 ? '+' : '−'}${Math.abs(db)}`);
}

function followDrags(plot: HTMLElement, link: Link): void {
  onDrag(plot, (press) => {
    // Taking hold of the handle moves nothing; a press elsewhere brings the handle there.
    const handle = byId('handle').getBoundingClientRect();
    const offset = [
      handle.x + handle.width / 2 - press.clientX,
      handle.y + handle.height / 2 - press.clientY,
    ];
    const grabbed = Math.hypot(...offset) < GRAB_PX;
    const [dx, dy] = grabbed ? offset : [0, 0];
    const move = ({ clientX, clientY }: PointerEvent): void => {
      const box = plot.getBoundingClientRect();
      const hz = hzAt((100 * (clientX + dx - box.x)) / box.width);
      const q = gainAt((100 * (clientY + dy - box.y)) / box.height);
      const noteHz = link.state && syncedHz(link.state);
      const pitch = noteHz ? PARAMETER.ratio : PARAMETER.cutoff;
      link.set([pitch, constrain(pitch, hz / (noteHz ?? 1))], [PARAMETER.q, constrain(PARAMETER.q, q)]);
    };
    if (!grabbed) move(press);
    return move;
  });
}

export function createCurve(link: Link): View {
  const plot = byId('plot');
  const place = (name: string, percent: number): void =>
    plot.style.setProperty(name, `${clamp(percent, 0, 100).toFixed(2)}%`);
  drawGrid();
  followDrags(plot, link);
  return (state) => {
    const { parameters, audio, meters } = state;
    const rate = audio.stream?.rate ?? USUAL_RATE;
    const restHz = restingHz(state);
    const [envOctaves, lfoOctaves] = [parameters['env.depth'], Math.abs(parameters['lfo.depth'])];
    const modulated = envOctaves !== 0 || lfoOctaves !== 0 || parameters.sync === 1;
    const moving = modulated && audio.state === 'running' && meters.cutoffHz > 0;
    const rest = trace(parameters, restHz, rate);
    setAttribute(byId('rest'), 'd', rest);
    setAttribute(byId('live'), 'd', moving ? trace(parameters, meters.cutoffHz, rate) : rest);
    setText(byId('character'), characterOf(parameters));
    place('--x', xOf(restHz));
    place('--y', yOfGain(parameters.q));
    place('--from', xOf(restHz * 2 ** (Math.min(envOctaves, 0) - lfoOctaves)));
    place('--to', xOf(restHz * 2 ** (Math.max(envOctaves, 0) + lfoOctaves)));
  };
}
