/**
 * Where the controls are. The host writes `goals`. A change that comes with a time, as those of a coarse controller
 * do, is led there in a straight line, a step for each block. The knobs then round off those steps.
 */

import { PARAMETER_COUNT, Slot, SLOT_COUNT } from '../../../../build/engine/table';
import { twoOf } from './block';
import { BLOCK, rate } from './stream';

export const goals = new StaticArray<f64>(SLOT_COUNT);
const heard = new StaticArray<f64>(SLOT_COUNT);
/** For each parameter: the goal that was last taken up, and how many blocks are left on the way to it. */
const taken = new StaticArray<f64>(PARAMETER_COUNT + 1);
const blocksLeft = new StaticArray<f64>(PARAMETER_COUNT);
let gliding = false;

export function target(slot: Slot): f64 {
  return heard[slot];
}

export function isOn(slot: Slot): bool {
  return heard[slot] > 0;
}

export function choiceOf(slot: Slot): i32 {
  return i32(heard[slot]);
}

function take(slot: i32, jumps: bool): void {
  if (!jumps && goals[slot] === taken[slot]) return;
  taken[slot] = goals[slot];
  blocksLeft[slot] = jumps ? 0 : (goals[Slot.glideMs + slot] * rate) / (1000 * BLOCK);
  if (blocksLeft[slot] > 0) gliding = true;
  else heard[slot] = goals[slot];
}

/** A recall ends every glide, as `atOnce` does. */
export function takeGoals(atOnce: bool): void {
  const jumps = atOnce || goals[Slot.recalls] !== heard[Slot.recalls];
  for (let slot = 0; slot < PARAMETER_COUNT; slot += 2) {
    if (!jumps && !v128.any_true(v128.xor(twoOf(goals, slot), twoOf(taken, slot)))) continue;
    take(slot, jumps);
    if (slot + 1 < PARAMETER_COUNT) take(slot + 1, jumps);
  }
  for (let slot = PARAMETER_COUNT; slot < i32(Slot.glideMs); slot++) heard[slot] = goals[slot];
}

/** Call it once a block. Returns whether a target has moved. */
export function glide(): bool {
  if (!gliding) return false;
  gliding = false;
  for (let slot = 0; slot < PARAMETER_COUNT; slot++) {
    const left = blocksLeft[slot];
    heard[slot] = left > 1 ? heard[slot] + (taken[slot] - heard[slot]) / left : taken[slot];
    blocksLeft[slot] = left - 1;
    if (left > 1) gliding = true;
  }
  return true;
}
