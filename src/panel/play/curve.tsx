/** The response curve, which is dragged for cutoff and resonance. */

import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LeanStatus } from '../../control/pedal/status.js';
import { SLOTS } from '../../dsp/parameters/no-effect.js';
import { clamp, constrain, fromNormalised, toNormalised } from '../../dsp/parameters/scale.js';
import { chosen, PARAMETER, type ParameterValues } from '../../dsp/parameters/table.js';
import { cutoffsOf, responseAt } from '../../dsp/response.js';
import { link, statusNow, useStatus } from '../link/link.js';
import { useDrag, type Drag } from '../ui/drag.js';
import { signed } from '../ui/words.js';
import { slotTargets } from './parts.js';
import { gainFactor, hzFactor, responsePath, xOf, yOf, yOfGain } from './plot.js';
import { Spectrum, TrackedNote } from './spectrum.js';

const GRID_HZ = [30, 100, 300, 1000, 3000, 10_000];
const GRID_DB = [24, 12, 0, -12];
const USUAL_RATE = 48_000;
const KNOB_OCTAVES = Math.log2(PARAMETER.cutoff.max / PARAMETER.cutoff.min);

/** The frequency that `ratio` multiplies, while the cutoff follows a note. */
function syncedHz({ parameters, note, pitch }: LeanStatus): number | undefined {
  if (!parameters.sync) return undefined;
  if (PARAMETER.follow.choices?.[parameters.follow] !== 'notes') return pitch?.hz;
  return note === null ? undefined : 440 * 2 ** ((note - 69) / 12);
}

function restingHz(status: LeanStatus): number {
  const noteHz = syncedHz(status);
  return noteHz ? noteHz * status.parameters.ratio : status.parameters.cutoff;
}

/** The sound as it is at this moment, after the slots and whatever moves the cutoff. Undefined while nothing does. */
function moving({ parameters, audio, meters }: LeanStatus): ParameterValues | undefined {
  const targets = slotTargets(parameters);
  const moves = parameters.sync || targets.some(Boolean) || reachOf(parameters).some(Boolean);
  if (!moves || audio.state !== 'running' || meters.cutoffHz === 0) return undefined;
  const now = { ...parameters };
  for (const name of new Set(targets)) {
    if (!name) continue;
    const offset = meters.slots.reduce((sum, each, slot) => (targets[slot] === name ? sum + each : sum), 0);
    now[name] = fromNormalised(PARAMETER[name], toNormalised(PARAMETER[name], parameters[name]) + offset);
  }
  return { ...now, cutoff: meters.cutoffHz };
}

/** How many octaves the cutoff can be taken down and up. */
function reachOf(values: ParameterValues): number[] {
  const bySlots = SLOTS.filter((_, at) => slotTargets(values)[at] === 'cutoff').map(
    (slot) => [chosen(values, `${slot}.source`), values[`${slot}.amount`] * KNOB_OCTAVES] as const,
  );
  const byDepths = (['env', 'trigger', 'lfo', 'steps'] as const).map(
    (source) => [source, values[`${source}.depth`]] as const,
  );
  return [Math.min, Math.max].map((furthest) =>
    [...byDepths, ...bySlots].reduce(
      (sum, [source, octaves]) => sum + furthest(octaves, source === 'lfo' ? -octaves : 0),
      0,
    ),
  );
}

/** What a player would call the shape. */
function characterOf(values: ParameterValues): string {
  const { mode, band, mix } = values;
  const response = chosen(values, 'response');
  if (response === 'bandpass') return 'Band-pass';
  if (response === 'allpass') return mix < 1 ? 'Phaser' : 'All-pass';
  if (Math.abs(mode - 0.5) > 0.25) return mode < 0.5 ? 'Low-pass' : 'High-pass';
  if (Math.abs(band - 1) < 0.1) return Math.abs(mode - 0.5) < 0.05 ? 'Flat' : 'Shelf';
  return band < 1 ? 'Notch' : 'Peak';
}

/** The handle moves as far as the finger does, wherever the finger lands, so nothing ever jumps. */
function startDrag(plot: HTMLElement): Drag {
  const { width, height } = plot.getBoundingClientRect();
  const { parameters, sound } = statusNow();
  const across = syncedHz(statusNow()) ? PARAMETER.ratio : PARAMETER.cutoff;
  return {
    move: (x, y) =>
      link.set(
        {
          [across.name]: constrain(across, parameters[across.name] * hzFactor(x / width)),
          q: constrain(PARAMETER.q, parameters.q * gainFactor(y / height)),
        },
        sound,
      ),
  };
}

const GRID = (
  <div id="grid">
    {GRID_HZ.map((hz) => (
      <span key={hz} class="left" style={{ left: `${xOf(hz)}%` }}>
        {hz < 1000 ? hz : `${hz / 1000}k`}
      </span>
    ))}
    {GRID_DB.map((db) => (
      <span key={db} class="top" style={{ top: `${yOf(db)}%` }}>
        {db === 0 ? '0 dB' : signed(db)}
      </span>
    ))}
  </div>
);

function captionOf(values: ParameterValues): string {
  if (chosen(values, 'response') === 'vowel')
    return `Vowel · ${chosen(values, 'vowel.from')} to ${chosen(values, 'vowel.to')}`;
  return `${characterOf(values)}${values.poles ? ' · 4 poles' : ''}`;
}

/** Marks the second filter on the curve. */
function Second({ values, rate }: { values: ParameterValues; rate: number }): VNode | null {
  const cutoffs = cutoffsOf(values);
  if (cutoffs.length !== 2) return null;
  const [x, y] = [xOf(cutoffs[1]), yOfGain(responseAt(values, cutoffs[1], rate))];
  return (
    <b id="second" style={{ left: `${clamp(x, 2, 98)}%`, top: `${clamp(y, 5, 88)}%` }}>
      2
    </b>
  );
}

function Response(): VNode {
  const parameters = useStatus((status) => status.parameters);
  const rate = useStatus(({ audio }) => audio.stream?.rate ?? USUAL_RATE);
  const [restHz, resting] = [useStatus(restingHz), useStatus(({ meters }) => meters.resting)];
  // Of the meters, only what moves the curve may draw it again.
  useStatus(({ meters, audio }) => `${audio.state} ${meters.cutoffHz} ${meters.slots.join()}`);
  const now = moving(statusNow());
  const rest = useMemo(() => responsePath(parameters, restHz, rate), [parameters, restHz, rate]);
  const xAt = (octaves: number): number => clamp(xOf(restHz * 2 ** octaves), 0, 100);
  const [from, to] = reachOf(parameters).map(xAt);
  return (
    <>
      <div id="reach" style={{ left: `${from}%`, width: `${to - from}%` }} />
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        <linearGradient id="glow" gradientUnits="userSpaceOnUse" x1="0" y1="0" x2="0" y2="100">
          <stop offset="0" stop-opacity="0.34" />
          <stop offset="0.8" stop-opacity="0" />
        </linearGradient>
        <path id="rest" d={rest} />
        <path id="live" fill="url(#glow)" d={now ? responsePath(now, now.cutoff, rate) : rest} />
      </svg>
      <div id="character">{captionOf(parameters)}</div>
      {resting && <strong id="resting">Bypassed until the pedal leaves the heel</strong>}
      <Second values={now ?? { ...parameters, cutoff: restHz }} rate={rate} />
      <div id="handle" style={{ left: `${xAt(0)}%`, top: `${yOfGain(parameters.q)}%` }} />
    </>
  );
}

export function Curve(): VNode {
  return (
    <div
      id="plot"
      role="img"
      aria-label="Response curve. Drag it for cutoff and resonance."
      {...useDrag(startDrag)}
    >
      <Spectrum />
      {GRID}
      <TrackedNote />
      <Response />
    </div>
  );
}
