/** What the mixers of the chosen devices do to the sound. */

import type { MixerFault } from '../../../control/pedal/setup-status.js';
import type { Side } from '../device/cards.js';
import type { Choice } from '../device/choose.js';
import { type Device, groupBy } from '../device/devices.js';
import { alsaControls, type MixerControl } from './controls.js';
import { cardNeeds, isUnmet, type MixerNeed, withPipeWire } from './rules.js';

export interface Reading {
  device: Device;
  /** All of ALSA's. */
  controls: MixerControl[];
  needs: MixerNeed[];
}

const SIDES: Side[] = ['input', 'output'];

/** One for each card. */
export function readMixers(choice: Choice): Promise<Reading[]> {
  const used = SIDES.flatMap((side) => (choice[side] ? { side, device: choice[side] } : []));
  return Promise.all(
    groupBy(used, ({ device }) => device.id).map(async (uses) => {
      const [{ device }] = uses;
      const controls = device.card ? await alsaControls(device.card) : [];
      let needs = cardNeeds(
        controls,
        uses.map(({ side }) => side),
      );
      for (const { side, device: part } of uses)
        needs = withPipeWire(needs, side, part.volumes?.[side] ?? []);
      return { device, controls, needs };
    }),
  );
}

const WORDS: Record<MixerFault['kind'], (fault: Omit<MixerFault, 'text'>) => string> = {
  muted: ({ device, side }) => `The ${side} of "${device}" is muted.`,
  quiet: ({ device, side, db }) => `The ${side} of "${device}" is turned down by ${-(db ?? 0)} dB.`,
  loud: ({ device, db }) => `The input of "${device}" is turned up by ${db} dB, so it may clip.`,
  dry: ({ device }) => `Direct monitoring is on in "${device}", so the dry sound is mixed over the filter.`,
  microphone: ({ device }) => `The microphone on "${device}" is on, and could howl.`,
};

/** One for each kind on each side, silence first. */
export function faultsOf({ device, needs }: Reading): MixerFault[] {
  const order = Object.keys(WORDS);
  const unmet = needs.filter(isUnmet).sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
  return groupBy(unmet, ({ kind, side }) => kind + side).map((same) => {
    const [{ kind, side }] = same;
    const levels = same.flatMap(({ control }) => control.scale?.db ?? []);
    const db =
      levels.length > 0
        ? Math.round(Math.max(-90, (kind === 'loud' ? Math.max : Math.min)(...levels)))
        : null;
    const controls = [...new Set(same.map(({ control }) => control.name))];
    const fault = { device: device.host === 'ALSA' ? device.id : device.name, side, kind, db, controls };
    return { ...fault, text: WORDS[kind](fault) };
  });
}
