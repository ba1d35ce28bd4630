/** The LV2 plug-in in a lilv host, beside the daemon's engine and Guitarix's wah. */

import { join } from 'node:path';
import { FACTORY_PRESETS } from '../src/control/presets/factory.js';
import { findPreset, presetValues } from '../src/control/presets/preset.js';
import { Processor } from '../src/dsp/load.js';
import { createTargets } from '../src/dsp/parameters/targets.js';
import { buildHost, buildPlugin, MONO, STEREO } from '../test/support/lv2.js';
import { guitar, signal } from '../test/support/signals.js';
import { FRAMES, RATE, SCRATCH } from './rig.js';
import { atMost, median, type Row } from './table.js';

const LENGTH = 2 * RATE;
const ROUNDS = 3;
const COLWAH = 'http://guitarix.sourceforge.net/plugins/gx_colwah_#_colwah_';

function timeEngine(name: string, input: Float32Array): number {
  const processor = new Processor({ rate: RATE, inputChannels: 2, outputChannels: 2 });
  processor.reset(createTargets(presetValues(findPreset(FACTORY_PRESETS, name))));
  let spentMs = 0;
  for (let at = 0; at < LENGTH; at += FRAMES) {
    processor.input.set(input.subarray(2 * at, 2 * (at + FRAMES)));
    const startMs = performance.now();
    processor.exports.process(FRAMES);
    const tookMs = performance.now() - startMs;
    // As lv2-host.c counts.
    if (tookMs < 0.5) spentMs += tookMs;
  }
  return (1e6 * spentMs) / LENGTH;
}

export function pluginCost(): Promise<Row[]> {
  buildPlugin(join(SCRATCH, 'lv2'));
  const [host, fullHost] = [buildHost(SCRATCH), buildHost(SCRATCH, true)];
  const mono = guitar(LENGTH);
  const stereo = signal(2 * LENGTH, (at) => mono[at >> 1]);
  const time = (uri: string, script: string): number =>
    (uri === COLWAH ? fullHost : host)(
      uri,
      uri === STEREO ? stereo : mono,
      `block ${FRAMES} ${script} run ${LENGTH}`,
    ).spentNs / LENGTH;
  /** The least of each, since whatever else runs can only add. */
  const pair = (...trials: (() => number)[]): { ratio: number; detail: string } => {
    const rounds = Array.from({ length: ROUNDS }, () => trials.map((trial) => trial()));
    const [ours, theirs] = trials.map((_, n) => Math.min(...rounds.map((round) => round[n])));
    return { ratio: ours / theirs, detail: `${ours.toFixed(1)} against ${theirs.toFixed(1)} ns a frame` };
  };

  const presets = FACTORY_PRESETS.map(({ name }) => ({
    name,
    ...pair(
      () => time(STEREO, `preset urn:sallen:preset:${name}`),
      () => timeEngine(name, stereo),
    ),
  })).sort((a, b) => b.ratio - a.ratio);
  const [worst] = presets;
  const wahs = [
    ['wah', 0],
    ['auto-wah', 1],
  ].map(([name, mode]) => {
    const { ratio, detail } = pair(
      () => time(MONO, `preset urn:sallen:preset:${name}`),
      () => time(COLWAH, `set MODE ${mode}`),
    );
    return atMost(`Plug-in: ${name}, mono, against gx_colwah`, ratio, 1, '×', detail);
  });
  return Promise.resolve([
    atMost(
      "Plug-in against the daemon's engine: median preset",
      median(presets.map(({ ratio }) => ratio)),
      1.2,
      '×',
    ),
    atMost(
      "Plug-in against the daemon's engine: worst preset",
      worst.ratio,
      1.2,
      '×',
      `${worst.name}: ${worst.detail}`,
    ),
    ...wahs,
  ]);
}
