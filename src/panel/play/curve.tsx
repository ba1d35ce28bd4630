/** The response curve, which is dragged for cutoff and resonance. */

import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LeanStatus } from '../../control/pedal/status.js';
import { clamp, constrain } from '../../dsp/parameters/scale.js';
import { PARAMETER, type ParameterValues } from '../../dsp/parameters/table.js';
import { link, statusNow, useStatus } from '../link/link.js';
import { useDrag, type Drag } from '../ui/drag.js';
import { signed } from '../ui/words.js';
import { gainFactor, hzFactor, responsePath, xOf, yOf, yOfGain } from './plot.js';
import { Spectrum, TrackedNote } from './spectrum.js';

const GRID_HZ = [30, 100, 300, 1000, 3000, 10_000];
const GRID_DB = [24, 12, 0, -12];
const USUAL_RATE = 48_000;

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

/** Undefined while nothing moves the cutoff away from its knob. */
function movingHz({ parameters, audio, meters }: LeanStatus): number | undefined {
  const modulated = parameters['env.depth'] !== 0 || parameters['lfo.depth'] !== 0 || parameters.sync === 1;
  return modulated && audio.state === 'running' && meters.cutoffHz > 0 ? meters.cutoffHz : undefined;
}

/** What a player would call the shape. */
function characterOf({ mode, band }: ParameterValues): string {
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

function Response(): VNode {
  const parameters = useStatus((status) => status.parameters);
  const rate = useStatus(({ audio }) => audio.stream?.rate ?? USUAL_RATE);
  const [restHz, nowHz] = [useStatus(restingHz), useStatus(movingHz)];
  const rest = useMemo(() => responsePath(parameters, restHz, rate), [parameters, restHz, rate]);
  const [envOctaves, lfoOctaves] = [parameters['env.depth'], Math.abs(parameters['lfo.depth'])];
  const xAt = (octaves: number): number => clamp(xOf(restHz * 2 ** octaves), 0, 100);
  const [from, to] = [xAt(Math.min(envOctaves, 0) - lfoOctaves), xAt(Math.max(envOctaves, 0) + lfoOctaves)];
  return (
    <>
      <div id="reach" style={{ left: `${from}%`, width: `${to - from}%` }} />
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        <linearGradient id="glow" gradientUnits="userSpaceOnUse" x1="0" y1="0" x2="0" y2="100">
          <stop offset="0" stop-opacity="0.34" />
          <stop offset="0.8" stop-opacity="0" />
        </linearGradient>
        <path id="rest" d={rest} />
        <path id="live" fill="url(#glow)" d={nowHz ? responsePath(parameters, nowHz, rate) : rest} />
      </svg>
      <div id="character">
        {characterOf(parameters)}
        {parameters.poles === 1 && ' · 4 poles'}
      </div>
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
