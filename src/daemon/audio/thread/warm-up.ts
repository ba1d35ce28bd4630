/**
 * V8's interpreter allocates for every fraction, and optimised code falls back to it on any branch that
 * it has not seen. So before a stream opens, the whole of the Player is rehearsed and then compiled.
 * test/daemon/audio/thread/garbage.test.ts fails if the rehearsal misses something.
 */

import { setFlagsFromString } from 'node:v8';
import { SCENES } from './rehearsal/scenes.js';
import { Stage } from './rehearsal/stage.js';
import { intrinsic } from './v8.js';

/** V8 drops compiled code once no object of the shapes that it was compiled for is left. */
let stages: Stage[] = [];

export function warmUp(): void {
  stages = SCENES.map((scene) => new Stage(scene));
  const finishCompiling = intrinsic('FinalizeOptimization', '');
  const functions = new Set(SCENES.flatMap((scene) => scene.functions ?? []));
  collectMethods(
    stages.map(({ player }) => player),
    functions,
    new Set(),
  );
  // Each function is then compiled once, rather than again inside each of its callers.
  setFlagsFromString('--no-turbo-inlining');
  functions.forEach(intrinsic('PrepareFunctionForOptimization'));
  // What V8 compiles of its own accord has seen only a part of the rehearsal, and is wasted.
  setFlagsFromString('--no-turbofan');
  rehearse();
  setFlagsFromString('--turbofan');
  finishCompiling();
  functions.forEach(intrinsic('DeoptimizeFunction'));
  functions.forEach(intrinsic('OptimizeFunctionOnNextCall'));
  rehearse();
  finishCompiling();
  setFlagsFromString('--turbo-inlining');
}

function rehearse(): void {
  SCENES.forEach((scene, index) => {
    stages[index].restart();
    scene.perform(stages[index]);
  });
}

/** Finds the methods and getters of every class that can be reached from `value`. */
function collectMethods(value: unknown, methods: Set<unknown>, seen: Set<unknown>): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return;
  seen.add(value);
  for (const field of Object.values(value)) collectMethods(field, methods, seen);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === Array.prototype || seen.has(prototype)) return;
  seen.add(prototype);
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (name !== 'constructor') methods.add(Reflect.get(member, member.get ? 'get' : 'value'));
  }
}
