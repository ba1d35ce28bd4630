/** What undo can take back, and redo can do again. A step is plain data, so the saved state can hold it. */

import { Failure } from '../../base/errors.js';
import type { ParameterValues } from '../../dsp/parameters/table.js';
import type { Patches } from './patch.js';
import type { Place } from './setlists.js';
import type { Sweep } from './status.js';

/** The current preset, and the place in the set list in use. */
export interface Whereabouts {
  readonly preset?: string;
  readonly place?: Place;
}

export interface SoundSnapshot {
  values: Partial<ParameterValues>;
  sweep: Sweep;
  /** There is no sweep, and the cutoff is where the pedal put it. */
  cutoffIsPlayed: boolean;
}

/** The other side of a step: a sound, or entries of what is stored. The player goes `to` if they are still at `from`. */
export type StepSide = { to: Whereabouts } & (
  { sound: SoundSnapshot } | { patches: Patches; from: Whereabouts }
);

export interface Step {
  /** It fits after "Undid", as `deleting "Verse"` does. */
  readonly label: string;
  /** Its route needs the PIN, so taking it back does too. */
  readonly guarded?: boolean;
  /** A move of the knobs, or a recall. These are many, and must not push a deletion out of the history. */
  readonly minor?: boolean;
  readonly side: StepSide;
}

export type Way = 'undo' | 'redo';

/** The next of each comes last. */
export type Steps = Readonly<Record<Way, readonly Step[]>>;

export const NO_STEPS: Steps = { undo: [], redo: [] };
/** Of the minor steps, and of the others. */
export const MAX_STEPS = 100;

/** Only one who has `seen` which step is next takes those of the mappings. A `switch` would unlearn itself. */
export type Asker = 'seen' | 'unseen' | 'switch';

function isOfMappings({ side }: Step): boolean {
  return 'patches' in side && Object.keys(side.patches).join() === 'mappings';
}

export class History {
  steps = NO_STEPS;
  /** Those from a file. The player may have made them weeks ago. */
  private loaded = new Set<Step>();

  /** `swap` goes to the other side of a step, and returns the side that it left. */
  constructor(private readonly swap: (side: StepSide) => StepSide) {}

  load(steps: Steps): void {
    this.steps = steps;
    this.loaded = new Set([...steps.undo, ...steps.redo]);
  }

  next(way: Way, asker: Asker = 'seen'): Step | undefined {
    return this.steps[way].findLast((step) => asker === 'seen' || !isOfMappings(step));
  }

  record(step: Step): void {
    const { undo, redo } = this.steps;
    const alike = undo.filter(({ minor }) => minor === step.minor);
    this.steps = {
      undo: [...undo.filter((each) => alike.length < MAX_STEPS || each !== alike[0]), step],
      // Playing on must not make the undo of a save final.
      redo: redo.filter(({ side }) => 'sound' in step.side && 'patches' in side).slice(-MAX_STEPS),
    };
  }

  /** Returns the step's label, or throws a Failure. A switch may take no guarded or loaded step. */
  go(way: Way, asker: Asker = 'seen'): string {
    const step = this.next(way, asker);
    if (!step) throw new Failure(`There is nothing to ${way}.`);
    if (asker === 'switch' && (step.guarded || this.loaded.has(step)))
      throw new Failure(`To ${way} ${step.label}, use the panel or \`sallen ${way}\`.`);
    const [back, side] = [way === 'undo' ? 'redo' : 'undo', this.swap(step.side)] as const;
    this.steps = {
      ...this.steps,
      [way]: this.steps[way].filter((each) => each !== step),
      [back]: [...this.steps[back], { ...step, side }],
    };
    return step.label;
  }
}
