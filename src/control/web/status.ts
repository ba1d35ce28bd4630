/** Gathers the status from the parts of the daemon. */

import { explain, type Trouble } from '../../base/trouble.js';
import { PARAMETERS, type ParameterValues } from '../../dsp/parameters/table.js';
import { NO_NOTE } from '../../dsp/parameters/targets.js';
import { listeningStatus } from '../listening/status.js';
import { describeMapping } from '../mapping/describe.js';
import { listMappings } from '../mapping/edit.js';
import type { Mapping } from '../mapping/mapping.js';
import { ACTIONS } from '../pedal/actions.js';
import type { Hint } from '../pedal/audio-status.js';
import { hiddenBy } from '../pedal/effect.js';
import type { Pedal } from '../pedal/index.js';
import { shutdownStatus } from '../pedal/shutdown.js';
import type { DescribedMapping, MidiStatus, OscStatus, QuickStatus, Status } from '../pedal/status.js';
import type { ParameterStore } from '../pedal/store.js';
import { gigStatus, listStatus } from '../presets/summary.js';

const FAINT_LEVEL_DB = -40;

export interface StatusSources {
  pedal: Pedal;
  midi: { status(): MidiStatus };
  osc: { status(): OscStatus; hints(): Hint[]; ignoreFastClocks(): string[] };
}

export function described(mapping: Mapping): DescribedMapping {
  return { ...mapping, description: describeMapping(mapping) };
}

function inertParameters(store: ParameterStore): Status['inert'] {
  const reasons = PARAMETERS.map(({ name }) => [name, hiddenBy(store, name)] as const);
  return Object.fromEntries(reasons.filter(([, reason]) => reason));
}

/** Advice on a setting that hides every other knob. It comes first, since the panel shows one hint. */
function settingHints({ tuner, mute, bypass, mix, level }: ParameterValues): Hint[] {
  const hint = (text: string, button: string, fields: Partial<ParameterValues>): Hint[] => [
    { text, offer: { text, button, route: 'parameters', fields } },
  ];
  if (tuner) return hint('The tuner is on, so the output is silent.', 'Close it', { tuner: 0 });
  if (mute) return hint('Mute is on, so the output is silent.', 'Unmute', { mute: 0 });
  if (bypass) return hint('Bypass is on, so no knob is heard.', 'Switch the filter in', { bypass: 0 });
  if (level <= FAINT_LEVEL_DB) {
    return hint(`Level is at ${Math.round(level)} dB, so the output is barely heard.`, 'Set it to 0 dB', {
      level: 0,
    });
  }
  return mix === 0 ? hint('Mix is 0, so the filter is not heard.', 'Turn it up', { mix: 1 }) : [];
}

function hintOf(trouble: Trouble): Hint {
  return { text: explain(trouble), trouble };
}

export function quickStatus(pedal: Pedal): QuickStatus {
  const { store, audio, mapper, presets } = pedal;
  const { current, edited } = presets;
  return {
    parameters: store.values(),
    inert: inertParameters(store),
    note: store.note === NO_NOTE ? null : store.note,
    preset: current ? { name: current.name, number: current.number, edited } : null,
    ...gigStatus(presets),
    sound: presets.sound.id,
    unsaved: pedal.disk.unsaved,
    meters: audio.meters(),
    learning: mapper.learning,
    learnPrompt: mapper.prompt,
    ...listeningStatus(pedal),
  };
}

export function fullStatus({ pedal, midi, osc }: StatusSources): Status {
  const { store, audio, mapper, presets } = pedal;
  const midiStatus = midi.status();
  const keys = pedal.keys?.status() ?? { devices: [], problems: [], troubles: [] };
  const advice = [
    ...settingHints(store.values()),
    ...(pedal.disk.trouble ? [hintOf(pedal.disk.trouble)] : []),
    ...audio.hints(),
    ...(pedal.audioSetup?.hints() ?? []),
    ...[...midiStatus.troubles, ...keys.troubles].map(hintOf),
    ...osc.hints(),
  ];
  return {
    ...quickStatus(pedal),
    audio: audio.status(),
    hints: advice.map(({ text }) => text),
    advice,
    ...listStatus(presets),
    actions: ACTIONS.map(({ name, label, description, route, guarded }) => ({
      name,
      label,
      description,
      route,
      guarded,
    })),
    shutdown: shutdownStatus(),
    mappings: listMappings(mapper),
    lastMessage: mapper.lastMessage,
    dropped: store.dropped,
    midi: midiStatus,
    osc: osc.status(),
    keys,
  };
}
