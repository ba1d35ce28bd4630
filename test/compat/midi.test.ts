/** A host may have no MIDI, so the bytes go straight to this build's router. */

import { describe, expect, it } from 'vitest';
import { midiRig } from '../support/midi.js';
import { findBreaks, keyed, type JsonObject } from './compare.js';
import { CC_VALUES, findMoves } from './probes/controls.js';
import { RELEASES } from './releases.js';

describe.each(RELEASES)('as in release $version', ({ read }) => {
  const map = read<Record<string, { moves: JsonObject }>>('default-map');

  it.each(Object.keys(map))('%s moves the same parameters to the same values', (control) => {
    const { store, turn } = midiRig();
    const values = (): Record<string, number> => ({ ...store.values() });
    const before = values();
    const readings = CC_VALUES.map((value) => {
      turn(Number(control.replace('cc ', '')), value);
      return values();
    });
    expect(findBreaks(map[control].moves, findMoves(before, readings))).toEqual([]);
  });

  it('each program change recalls the same factory preset', () => {
    const { factory } = read<{ factory: Record<string, string> }>('presets');
    const { presets, send } = midiRig();
    const recalled = keyed(Object.keys(factory), (number) => {
      send([0xc0, Number(number) - 1]);
      return [number, presets.current?.name ?? null];
    });
    expect(recalled).toEqual(factory);
  });
});
