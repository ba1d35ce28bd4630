/** What undo can take back, and redo can do again. It lasts for one run of the daemon. */

import { Failure } from '../../base/errors.js';

export interface Step {
  /** It fits after "Undid", as `deleting "Verse"` does. */
  readonly label: string;
  /** Its route needs the PIN, so taking it back does too. */
  readonly guarded?: boolean;
  /** A move of the knobs, or a recall. These are many, and must not push a deletion out of the history. */
  readonly minor?: boolean;
  /** Takes the change back, and returns the function that makes it again. */
  undo(): () => void;
}

/** Of the minor steps, and of the others. */
export const MAX_STEPS = 100;

export class History {
  private done: Step[] = [];
  private undone: (Step & { redo(): void })[] = [];

  get nextUndo(): Step | undefined {
    return this.done.at(-1);
  }

  get nextRedo(): Step | undefined {
    return this.undone.at(-1);
  }

  record(step: Step): void {
    const alike = this.done.filter(({ minor }) => minor === step.minor);
    this.done = [...this.done.filter((each) => alike.length < MAX_STEPS || each !== alike[0]), step];
    this.undone = [];
  }

  clear(): void {
    [this.done, this.undone] = [[], []];
  }

  /** Returns the step's label. `trusted` is for a caller that may use the guarded routes. Throws a Failure. */
  undo(trusted = false): string {
    const step = take(this.done, 'undo', trusted);
    this.undone.push({ ...step, redo: step.undo() });
    return step.label;
  }

  redo(trusted = false): string {
    const step = take(this.undone, 'redo', trusted);
    step.redo();
    this.done.push(step);
    return step.label;
  }
}

function take<T extends Step>(steps: T[], verb: string, trusted: boolean): T {
  const step = steps.at(-1);
  if (!step) throw new Failure(`There is nothing to ${verb}.`);
  if (step.guarded && !trusted)
    throw new Failure(`To ${verb} ${step.label}, use the panel or \`sallen ${verb}\`.`);
  steps.pop();
  return step;
}
