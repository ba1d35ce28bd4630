/** What `GET /api/status` and `sallen status --json` answer. The field names are public. */

import { PARAMETERS, type ParameterName, type ParameterValues } from '../../dsp/parameters/table.js';
import { NO_NOTE } from '../../dsp/parameters/targets.js';
import type { AudioStatus, Meters } from '../pedal/audio-status.js';
import { describeMapping } from '../mapping/describe.js';
import { hiddenBy } from '../pedal/effect.js';
import type { LastMessage } from '../mapping/mapper.js';
import type { Mapping } from '../mapping/mapping.js';
import type { Pedal } from '../pedal/index.js';
import type { ListedPreset } from '../presets/preset.js';
import type { ParameterStore } from '../pedal/store.js';

const FAINT_LEVEL_DB = -40;

interface MidiSummary {
  available: boolean;
  reason: string | null;
  inputs: readonly string[];
  clock: string | null;
  problems: readonly string[];
}

interface OscSummary {
  port: number;
  clients: readonly string[];
}

export interface Sources {
  pedal: Pedal;
  midi: { status(): MidiSummary };
  osc: { status(): OscSummary };
}

export type PresetSummary = Omit<ListedPreset, 'values'>;
export type DescribedMapping = Mapping & { description: string };

/** The part that follows the player's hands. */
interface QuickStatus {
  parameters: ParameterValues;
  /** Why each of these parameters cannot be heard at present. */
  inert: Partial<Record<ParameterName, string>>;
  /** The MIDI note that `sync` follows. */
  note: number | null;
  preset: { name: string; number: number; edited: boolean } | null;
  meters: Meters;
  learning: string | null;
}

export interface Status extends QuickStatus {
  audio: AudioStatus;
  hints: string[];
  presets: PresetSummary[];
  /** Those that take precedence come first. */
  mappings: (DescribedMapping & { source: string })[];
  lastMessage: LastMessage | null;
  /** Values that were dropped for not being finite. */
  dropped: number;
  midi: MidiSummary;
  osc: OscSummary;
}

export function summarise({ number, name, source, description }: ListedPreset): PresetSummary {
  return { number, name, source, description };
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
    mappings: mapper.bindings().map(({ mapping, source }) => ({ ...described(mapping), source })),
    lastMessage: mapper.lastMessage,
    dropped: store.dropped,
    midi: midiStatus,
    osc: osc.status(),
  };
}
