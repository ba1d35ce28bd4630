/** What `GET /api/status` and `sallen status --json` answer. The field names are public. */

import type { ParameterName, ParameterValues } from '../../dsp/parameters.js';
import { NO_NOTE } from '../../dsp/targets.js';
import type { AudioStatus, Meters } from '../audio-status.js';
import { describeMapping } from '../mapping/describe.js';
import type { LastMessage } from '../mapping/mapper.js';
import type { Mapping } from '../mapping/schema.js';
import type { Pedal } from '../pedal.js';
import type { ListedPreset } from '../presets.js';
import { inertParameters, settingHints } from './inert.js';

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

export function quickStatus(pedal: Pedal): QuickStatus {
  const { store, audio, mapper, presets } = pedal;
  const { current, edited } = presets;
  return {
    parameters: store.values(),
    inert: inertParameters(store.values(), store.note !== NO_NOTE),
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
    hints: [...audio.hints(), ...midiStatus.problems, ...settingHints(store.values())],
    presets: presets.list().map(summarise),
    mappings: mapper.bindings().map(({ mapping, source }) => ({ ...described(mapping), source })),
    lastMessage: mapper.lastMessage,
    dropped: store.dropped,
    midi: midiStatus,
    osc: osc.status(),
  };
}
