/**
 * The signal path.
 *
 *   in ─ filter ─ mix ─ auto level ─ level ─ limiter ─ bypass ─ mute ─ out
 *          ▲
 *   envelope, LFO, pitch
 */

import { Path } from './core/path';
import { createSignal, Signal } from './core/signal';
import { Series } from './core/stage';
import { Cutoff } from './filter/cutoff';
import { FirstCircuit } from './filter/first';
import { SecondCircuit } from './filter/second';
import { AutoLevel } from './output/auto-level';
import { Level } from './output/level';
import { Limiter } from './output/limiter';
import { Mix } from './output/mix';
import { Bypass, Mute } from './output/switches';
import { Sound, Sounds } from './sounds';
import { Sources } from './sources/sources';

function createSound(input: Signal, sources: Sources): Sound {
  const path = new Path(input);
  return new Sound(path, [
    path.bank,
    new Cutoff(path, sources),
    new FirstCircuit(path),
    new SecondCircuit(path),
    new Mix(path),
    new AutoLevel(path),
    new Level(path),
  ]);
}

export class Chain {
  readonly input: Signal = createSignal();
  readonly output: Signal = createSignal();
  readonly sources: Sources = new Sources(this.input);
  readonly sounds: Sounds = new Sounds(
    createSound(this.input, this.sources),
    createSound(this.input, this.sources),
    this.output,
  );
  readonly limiter: Limiter = new Limiter(this.output);
  readonly stages: Series = new Series([
    this.sources,
    this.sounds,
    this.limiter,
    new Bypass(this.output, this.input),
    new Mute(this.output),
  ]);
}
