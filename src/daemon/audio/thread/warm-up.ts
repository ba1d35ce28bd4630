/**
 * V8's interpreter allocates for every fraction, and optimised code falls back to it on any branch that
 * it has not seen. So before a stream opens, the whole of the Player is rehearsed and then compiled.
 * test/daemon/audio/thread/garbage.test.ts fails if the rehearsal misses something.
 */

import { setFlagsFromString } from 'node:v8';
import { findPeaks } from '../../../dsp/block.js';
import { PARAMETERS } from '../../../dsp/parameters/table.js';
import { fromNormalised } from '../../../dsp/parameters/scale.js';
import { createTargets, SLOT } from '../../../dsp/parameters/targets.js';
import { Player } from './player.js';
import { createShared, SIGNAL, TargetReader, TargetWriter } from './shared.js';
import { intrinsic } from './v8.js';

/** So low that fades, holds and glides run their whole course in a few hundred frames. */
const RATE = 1000;
const SCENES = 12;

/** V8 drops compiled code once no object of the shapes that it was compiled for is left. */
const rehearsed: Player[] = [];

export function warmUp(): void {
  const rehearsals = [2, 0].map(createRehearsal);
  const finishCompiling = intrinsic('FinalizeOptimization', '');
  const functions = new Set<unknown>([findPeaks]);
  collectMethods(rehearsed, functions, new Set());
  // Each function is then compiled once, rather than again inside each of its callers.
  setFlagsFromString('--no-turbo-inlining');
  functions.forEach(intrinsic('PrepareFunctionForOptimization'));
  for (const rehearse of rehearsals) rehearse();
  // What V8 has compiled meanwhile of its own accord has seen only a part of the rehearsal.
  finishCompiling();
  functions.forEach(intrinsic('DeoptimizeFunction'));
  functions.forEach(intrinsic('OptimizeFunctionOnNextCall'));
  for (const rehearse of rehearsals) rehearse();
  finishCompiling();
  setFlagsFromString('--turbo-inlining');
}

/** Finds the methods and getters of every class that can be reached from `value`. */
function collectMethods(value: unknown, methods: Set<unknown>, seen: Set<unknown>): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return;
  seen.add(value);
  for (const field of Object.values(value)) collectMethods(field, methods, seen);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === Array.prototype) return;
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (name !== 'constructor') methods.add(Reflect.get(member, member.get ? 'get' : 'value'));
  }
}

function createRehearsal(inputChannels: number): () => void {
  const shared = createShared();
  const writer = new TargetWriter(shared);
  const player = new Player(
    { rate: RATE, inputChannels, outputChannels: 2 },
    shared,
    new TargetReader(shared),
  );
  rehearsed.push(player);
  const play = (targets: Float64Array, peak: number, frames: number): void => {
    writer.publish(targets);
    for (let i = 0; i < 2 * frames; i++) player.input[i] = peak * Math.sin(i);
    player.play(frames);
  };

  return () => {
    shared.signals[SIGNAL.stop] = 0;
    writer.publish(createTargets());
    player.reset();
    play(createTargets({ cutoff: 99.5, tempo: 299.5 }), 0, 150);
    play(createTargets({ cutoff: 99.5, smoothing: 1 }), 0, 150);
    for (let scene = 0; scene < SCENES; scene++) {
      const targets = sceneTargets(scene);
      play(targets, 30.5, 7);
      // A second recall while the first is fading.
      targets[SLOT.recalls] += scene % 2;
      play(targets, scene % 4 === 3 ? 1e9 : 0.01, 70);
    }
    writer.publish(createTargets({ cutoff: 250, q: 0.5, 'env.release': 0.01 }));
    player.reset();
    shared.signals[SIGNAL.stop] = 1;
    player.play(70);
  };
}

/** Each scene steps through the choices, and puts every knob at an end of its travel or between. */
function sceneTargets(scene: number): Float64Array {
  const targets = createTargets();
  PARAMETERS.forEach((parameter, index) => {
    const position = [0.013, 0.99, 0.31, 0.77, 0.55][(scene + index) % 5];
    const { name, choices, curve } = parameter;
    if (curve === 'switch') targets[SLOT[name]] = (scene >> (index % 3)) & 1;
    else targets[SLOT[name]] = choices ? scene % choices.length : fromNormalised(parameter, position);
  });
  if (scene < 2) targets[SLOT['lfo.phase']] = 0;
  if (scene > 9) targets[SLOT['lfo.depth']] = targets[SLOT['env.depth']] = 0;
  targets[SLOT.note] = 40.5 + 1.3 * scene;
  targets[SLOT.gate] = Number(scene % 3 < 2);
  targets[SLOT.beat] = scene * 1.3;
  targets[SLOT.beatMarks] = scene;
  targets[SLOT.recalls] = scene & ~1;
  return targets;
}
