/** Gathers the status from the parts of the daemon. */

import { PARAMETERS, type ParameterValues } from '../../dsp/parameters/table.js';
import { NO_NOTE } from '../../dsp/parameters/targets.js';
import { describeMapping } from '../mapping/describe.js';
import type { Mapping } from '../mapping/mapping.js';
import { ACTIONS } from '../pedal/actions.js';
import { hiddenBy } from '../pedal/effect.js';
import type { Pedal } from '../pedal/index.js';
import type { DescribedMapping, MidiStatus, OscStatus, QuickStatus, Status } from '../pedal/status.js';
import type { ParameterStore } from '../pedal/store.js';
import { summarise } from '../presets/preset.js';

const FAINT_LEVEL_DB = -40;

export interface Sources {
  pedal: Pedal;
  midi: { status(): MidiStatus };
  osc: { status(): OscStatus };
}

export function described(mapping: Mapping): DescribedMapping {
  return { ...mapping, description: describeMapping(mapping) };
}

function inertParameters(store: ParameterStore): Status['inert'] {
  const reasons = PARAMETERS.map(({ name }) => [name, hiddenBy(store, name)] as const);
  return Object.fromEntries(reasons.filter(([, reason]) => reason));
}

/** Advice on a setting that hides every other knob. It comes first, since the panel shows one hint. */
function settingHints({ bypass, mix, level }: ParameterValues): string[] {
  if (bypass) return ['Bypass is on, so no knob is heard.'];
  if (level <= FAINT_LEVEL_DB) return [`Level is at ${Math.round(level)} dB, so the output is barely heard.`];
  return mix === 0 ? ['Mix is 0, so the filter is not heard.'] : [];
}

export function quickStatus(pedal: Pedal): QuickStatus {
  const { store, audio, mapper, presets } = pedal;
  const { current, edited } = presets;
  return {
    parameters: store.values(),
    inert: inertParameters(store),
    note: store.note === NO_NOTE ? null : store.note,
    preset: current ? { name: current.name, number: current.number, edited } : null,
    meters: audio.meters(),
    learning: mapper.learning,
  };
}

export function fullStatus({ pedal, midi, osc }: Sources): Status {
  const { store, audio, mapper, presets } = pedal;
  const midiStatus = midi.status();
  return {
    ...quickStatus(pedal),
    audio: audio.status(),
    hints: [...settingHints(store.values()), ...audio.hints(), ...midiStatus.problems],
    presets: presets.list().map(summarise),
    actions: ACTIONS.map(({ name, label, description, route, guarded }) => ({
      name,
      label,
      description,
      route,
      guarded,
    })),
    mappings: mapper.bindings().map(({ mapping, source }) => ({ ...described(mapping), source })),
    lastMessage: mapper.lastMessage,
    dropped: store.dropped,
    midi: midiStatus,
    osc: osc.status(),
  };
}
