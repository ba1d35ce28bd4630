/** What the main thread and the audio Worker tell each other while no stream is playing. */

import type { Trouble } from '../../../base/trouble.js';
import type { Opening, Request } from '../device/stream.js';
import type { Survey } from '../device/survey.js';

/** The values of SIGNAL.stop. Any but `no` fades the sound out. */
export const STOP = { no: 0, end: 1, reopen: 2 } as const;

/** What to open from now on. Reports carry the `turn` of the order that they answer. */
export interface Order {
  turn: number;
  request: Request;
}

export type ThreadReport =
  | { kind: 'running'; turn: number; opening: Opening }
  /** While `searching`, other settings are still being tried. */
  | { kind: 'waiting'; turn: number; reason: Trouble; searching: boolean }
  /** It has begun to read PipeWire's graph, and may be silent for longer than usual. */
  | { kind: 'reading' }
  | { kind: 'survey'; survey: Survey }
  | { kind: 'chatter'; text: string };
