/** What `GET /api/audio` and `sallen audio --json` answer. The field names are public. */

import type { Trouble } from '../../base/trouble.js';
import type { AudioStatus, Hint, StreamInfo } from './audio-status.js';

/** `card` is any sound card that is of none of the kinds before it. `sink` is sallen's own, under PipeWire. */
export type DeviceKind =
  | 'usb'
  | 'hat'
  | 'built-in'
  | 'hdmi'
  | 'webcam'
  | 'bluetooth'
  | 'card'
  | 'sink'
  | 'virtual'
  | 'monitor'
  | 'program'
  | 'plug-in';

export interface OfferedDevice {
  /** The name to choose it by. It stays the same when the card is plugged in again. */
  id: string;
  name: string;
  host: StreamInfo['host'];
  kind: DeviceKind;
  inputs: number;
  outputs: number;
  /** Its input may be a microphone, which could howl. */
  microphone: boolean;
  /** Why it cannot be opened, as a sentence and as codes. */
  unavailable: string | null;
  trouble: Trouble | null;
  playing: { input: boolean; output: boolean };
}

export type SettingName = 'device' | 'inputDevice' | 'outputDevice' | 'input' | 'frames' | 'periods' | 'rate';

export interface SettingStatus {
  /** The value in force; null if sallen decides. */
  value: string | number | null;
  source: 'flag' | 'panel' | 'file' | 'automatic';
  /** What was chosen on the panel, also if a flag wins over it. */
  chosen: string | number | null;
  /** A sentence for the player, if a flag or the file decides, or if sallen has settled on a longer buffer. */
  note: string | null;
}

/** Something in a card's own mixer, or in PipeWire's, that keeps the sound from passing whole. */
export interface MixerFault {
  device: string;
  side: 'input' | 'output';
  kind: 'muted' | 'quiet' | 'loud' | 'dry' | 'microphone';
  /** For `quiet` and `loud`. */
  db: number | null;
  /** As the driver names them. */
  controls: string[];
  text: string;
}

export interface MixerView {
  faults: MixerFault[];
  /** The devices have a control that sallen knows. */
  readable: boolean;
  /** The player has chosen to leave these faults. */
  left: boolean;
  mending: boolean;
}

export interface AudioSetupView {
  /** The best first, and each card once. */
  devices: OfferedDevice[];
  settings: Record<SettingName, SettingStatus>;
  /** The periods to offer. Empty under JACK, which keeps its own. */
  buffers: { frames: number; latencyMs: number }[];
  /** Why the last choice was taken back, as a sentence and as codes, until the sound starts or stops. */
  failure: string | null;
  trouble: Trouble | null;
  mixer: MixerView;
  audio: AudioStatus;
}

/** Changes the interface, the input and the buffer while the daemon runs. */
export interface AudioSetup {
  view(): Promise<AudioSetupView>;
  /**
   * Resolves once the choice plays. Throws a UsageError for a value that is wrong in itself, and a Failure if
   * the choice did not play and was taken back.
   */
  choose(fields: Record<string, unknown>): Promise<void>;
  /** Drops the whole choice, and the buffers that were remembered for each card. */
  reset(): Promise<void>;
  /** Mends the mixer's faults, which takes seconds, or stops the hints about them. Throws a Failure if one stays. */
  setMixer(what: 'mend' | 'leave'): Promise<void>;
  hints(): Hint[];
}
