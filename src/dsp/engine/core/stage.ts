/* eslint-disable @typescript-eslint/no-unused-vars -- A stage overrides what it needs. */

/** A part of the signal path. Only its constructor may allocate. */
export class Stage {
  /** A stage that is off clears this, and is then neither run nor settled. */
  awake: bool = true;

  /** Takes up new targets. It is the only method that may read them: a sound that is fading out keeps its own. */
  aim(): void {}

  /** Starts from silence. It follows `aim`. */
  reset(): void {}

  run(frames: i32): void {}

  /** Ends each whole block. */
  settle(): void {}
}

/** Stages that act in turn. */
export class Series extends Stage {
  constructor(private readonly stages: Stage[]) {
    super();
  }

  aim(): void {
    for (let n = 0; n < this.stages.length; n++) this.stages[n].aim();
  }

  reset(): void {
    for (let n = 0; n < this.stages.length; n++) this.stages[n].reset();
  }

  run(frames: i32): void {
    for (let n = 0; n < this.stages.length; n++) if (this.stages[n].awake) this.stages[n].run(frames);
  }

  settle(): void {
    for (let n = 0; n < this.stages.length; n++) if (this.stages[n].awake) this.stages[n].settle();
  }
}
