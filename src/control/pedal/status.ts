/**
 * What `GET /api/status` and `sallen status --json` answer, and what the panel shows. The field names are public.
 * The panel compiles this file too, so it and what it imports must need nothing of Node.
 */

import type { Trouble } from '../../base/trouble.js';
import type { ParameterName, ParameterValues } from '../../dsp/parameters/table.js';
import type { ListedMapping, Mapping } from '../mapping/mapping.js';
import type { GigStatus, SetListSummary } from '../presets/status.js';
import type { AudioStatus, Hint, Meters } from './audio-status.js';
import type { KeysView } from './keys-status.js';
import type { ListeningStatus } from './listening-status.js';
import type { ShutdownStatus } from './shutdown-status.js';

export type { Cause, Remedy, Trouble, Wording } from '../../base/trouble.js';

export interface ActionSummary {
  /** As a mapping's target. `preset.next` is /sallen/preset/next over OSC. */
  name: string;
  label: string;
  description: string;
  /** Its path under /api/. */
  route: string;
  /** It could end a show. It has no OSC address, and its route is guarded. */
  guarded?: boolean;
}

export interface PresetSummary {
  number: number;
  name: string;
  source: 'factory' | 'config' | 'saved';
  description?: string;
  /** If it keeps one. */
  tempo?: number;
}

export type DescribedMapping = Mapping & { description: string };

export interface LastMessage {
  origin: string;
  /** "cc 74 = 64 on channel 1" */
  message: string;
  /** What it did, or why it did nothing. */
  effect: string;
  /** The effect as a code, if it names a command. */
  trouble?: Trouble;
  /** Milliseconds since 1970. */
  timeMs: number;
}

export interface MidiStatus {
  available: boolean;
  /** While not available: the cause and the remedy. */
  reason: string | null;
  trouble?: Trouble;
  /** The devices that are open, by the names that the configuration takes. */
  inputs: string[];
  feedback: string[];
  /** The ALSA address of the virtual port, such as "128:0". */
  port: string | null;
  /** The device whose clock is setting the tempo. */
  clock: string | null;
  problems: string[];
  /** The problems as codes. */
  troubles: Trouble[];
}

/** The counts are since the daemon started. */
export interface OscStatus {
  port: number;
  /** False if another program holds the TCP port of that number. */
  tcp: boolean;
  /** Where feedback goes, such as "udp 192.168.1.20:9000". */
  clients: string[];
  /** Messages in valid packets. */
  received: number;
  /** Packets, messages and connections that were malformed, not allowed or past a limit. */
  refused: number;
  /** Messages to addresses that nothing has. */
  unknown: number;
  /** Messages that gave way to later ones in a flood. */
  skipped: number;
  /** Advice, such as on a phone's clock that is ahead. */
  problems: string[];
}

/** Why changes are not reaching the disk. */
export interface Unsaved {
  /** `newer`: the saved state is from a later release, and is left alone. */
  cause: 'full' | 'read-only' | 'denied' | 'newer' | 'other';
  message: string;
}

/** The part that follows the player's hands. */
export interface QuickStatus extends ListeningStatus, GigStatus {
  parameters: ParameterValues;
  /** Why each of these parameters cannot be heard at present. */
  inert: Partial<Record<ParameterName, string>>;
  /** The MIDI note that `sync` follows. */
  note: number | null;
  preset: { name: string; number: number; edited: boolean } | null;
  /** It changes whenever another sound takes the place of this one, as by a recall or an undo. */
  sound: number;
  /** From a failed write until one succeeds. */
  unsaved: Unsaved | null;
  meters: Meters;
  learning: string | null;
  /** While learning: what the player should do. */
  learnPrompt: string | null;
}

export interface Status extends QuickStatus {
  audio: AudioStatus;
  /** The text of each piece of `advice`. */
  hints: string[];
  advice: Hint[];
  presets: PresetSummary[];
  setlists: SetListSummary[];
  actions: ActionSummary[];
  shutdown: ShutdownStatus;
  /** Those that take precedence come first. */
  mappings: ListedMapping[];
  lastMessage: LastMessage | null;
  /** Values that were dropped for not being finite. */
  dropped: number;
  midi: MidiStatus;
  osc: OscStatus;
  /** The footswitches that were picked or named. */
  keys: KeysView;
}

/** For a slow link. A set list has only the count of its songs. */
export interface LeanStatus extends Omit<Status, 'setlists'> {
  setlists: (Omit<SetListSummary, 'songs'> & { songs: number })[];
}
