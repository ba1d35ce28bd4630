import type { AudioMonitor } from './audio-status.js';
import type { Log } from '../../base/log.js';
import { Trimmer } from '../listening/trimmer.js';
import { Tuner } from '../listening/tuner.js';
import { Mapper } from '../mapping/mapper.js';
import { Disk } from './disk.js';
import type { FaultReport } from './faults-status.js';
import type { KeyPicker } from './keys-status.js';
import { Notes } from './notes.js';
import { Presets } from '../presets/index.js';
import type { AudioSetup } from './setup-status.js';
import type { ParameterStore } from './store.js';
import { Tempo } from './tempo.js';

/** Everything that MIDI, OSC and the panel can play or look at. */
export interface Pedal {
  readonly store: ParameterStore;
  readonly presets: Presets;
  readonly tempo: Tempo;
  readonly notes: Notes;
  readonly mapper: Mapper;
  readonly tuner: Tuner;
  readonly trimmer: Trimmer;
  readonly audio: AudioMonitor;
  readonly disk: Disk;
  readonly log: Log;
  /** Absent where there is no device to choose. */
  audioSetup?: AudioSetup;
  /** Absent outside the daemon. */
  keys?: KeyPicker;
  faults?: { report(): FaultReport };
}

export function createPedal(store: ParameterStore, audio: AudioMonitor, log: Log): Pedal {
  const presets = new Presets(store, (message) => log.warn(message));
  const tempo = new Tempo(store);
  const tuner = new Tuner(store, audio);
  const trimmer = new Trimmer(store, audio, log);
  const disk = new Disk();
  const mapper = new Mapper({ store, presets, tempo, trimmer }, disk);
  presets.mapper = mapper;
  return { store, presets, tempo, notes: new Notes(store), mapper, tuner, trimmer, audio, disk, log };
}
