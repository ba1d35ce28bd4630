import type { Pedal } from '../pedal/index.js';
import type { ListeningStatus, Pitch } from '../pedal/listening-status.js';
import { nearestNote } from './note-names.js';

export function trackedPitch({ audio, store }: Pedal): Pitch | null {
  const { pitchHz } = audio;
  if (!pitchHz || store.get('follow') === 0) return null;
  const { hz, name } = nearestNote(pitchHz, store.get('tuner.reference'));
  return { hz, name };
}

export function listeningStatus(pedal: Pedal): ListeningStatus {
  return { pitch: trackedPitch(pedal), tuner: pedal.tuner.reading, trimming: pedal.trimmer.status };
}
