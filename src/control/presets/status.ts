/** The presets' part of the status. The field names are public, and the panel compiles this file too. */

import type { ParameterName } from '../../dsp/parameters/table.js';

/** In the parameter's own unit. */
export type Ends = readonly [heel: number, toe: number];

export type Sweep = Readonly<Partial<Record<ParameterName, Ends>>>;

export type End = 'heel' | 'toe';

export interface SweepStatus {
  /** What the pedal moves at present. If it is empty, the pedal moves the whole cutoff. */
  sweep: Sweep;
  /** The end that has been taken from the knobs, while the other is awaited. */
  sweepMark: End | null;
}

export interface SetListSummary {
  name: string;
  /** It changes when the songs do. An edit can expect it. */
  revision: string;
  /** A song whose preset is missing has no number, and is skipped. */
  songs: { name: string; number: number | null }[];
}

export interface GigStatus extends SweepStatus {
  /** The current preset's main knobs, or a guess if it names none. */
  knobs: ParameterName[];
  /** Knobs that were turned although the preset's sweep moves them. Saved like this, the pedal would overrule them. */
  overruled: ParameterName[];
  /** What "next" recalls. */
  next: { number: number; name: string } | null;
  /** The set list in use. `song` is the place in it, from 1. `playing` is the same, or null if another preset plays. */
  setlist: { name: string; song: number | null; playing: number | null; songs: number } | null;
  /** What each would take back or do again, such as `deleting "Verse"`. */
  undo: string | null;
  redo: string | null;
}
