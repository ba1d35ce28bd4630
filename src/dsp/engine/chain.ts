/**
 * The signal path.
 *
 *          ┌ instrument ┐
 *   in ─ gate ─ sub ────┼─ filter ─ filter 2 ─ mix ─ lows ─ auto level ─ level ─ limiter ─ bypass ─ mute ─ out
 *          └ synth ─────┘     ▲
 *   envelope, trigger, LFO, steps, pedal, pitch ─► depths and four slots ─► parameter bank
 */

import { Path } from './core/path';
import { createSignal, Signal } from './core/signal';
import { Series } from './core/stage';
import { Cutoff } from './filter/cutoff';
import { Filter2 } from './filter/filter2';
import { FirstCircuit } from './filter/first';
import { SecondCircuit } from './filter/second';
import { Vowel } from './filter/vowel';
import { NoiseGate } from './gate';
import { AutoLevel } from './output/auto-level';
import { Level } from './output/level';
import { Limiter } from './output/limiter';
import { Lows } from './output/lows';
import { Mix } from './output/mix';
import { Bypass, Mute } from './output/switches';
import { Sound, SoundPair } from './sounds';
import { Slots } from './sources/slots';
import { Sources } from './sources/sources';
import { Voices } from './voices/voices';

function createSound(dry: Signal, sources: Sources): Sound {
  const path = new Path(dry);
  return new Sound(path, [
    path.bank,
    new Slots(path, sources),
    new Voices(path, sources),
    new Cutoff(path, sources),
    new FirstCircuit(path),
    new SecondCircuit(path),
    new Vowel(path),
    new Filter2(path),
    new Mix(path),
    new Lows(path),
    new AutoLevel(path),
    new Level(path),
  ]);
}

export class Chain {
  readonly input: Signal = createSignal();
  readonly output: Signal = createSignal();
  private readonly dry: Signal = createSignal();
  readonly gate: NoiseGate = new NoiseGate(this.dry, this.input);
  readonly sources: Sources = new Sources(this.input);
  readonly sounds: SoundPair = new SoundPair(
    createSound(this.dry, this.sources),
    createSound(this.dry, this.sources),
    this.output,
  );
  readonly limiter: Limiter = new Limiter(this.output, this.input);
  readonly bypass: Bypass = new Bypass(this.output, this.input);
  readonly stages: Series = new Series([
    this.sources,
    this.gate,
    this.sounds,
    this.limiter,
    this.bypass,
    new Mute(this.output),
  ]);
}
