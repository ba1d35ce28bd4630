import { Slot } from '../../../../build/engine/table';
import { Smoother } from '../core/bank';
import { Block } from '../core/block';
import { add, pair } from '../core/pair';
import { Path } from '../core/path';
import { createSignal, scale, Signal } from '../core/signal';
import { Stage } from '../core/stage';
import { channels } from '../core/stream';
import { Sources } from '../sources/sources';
import { Sub } from './sub';
import { Synth } from './synth';
import { Touch } from './touch';

/** Mixes what goes into the filter: the instrument, the sub-octave and the oscillator. */
export class Voices extends Stage {
  private readonly instrumentLevel: Smoother;
  private readonly subLevel: Smoother;
  private readonly synthLevel: Smoother;
  private readonly touch: Touch;
  private readonly sub: Sub;
  private readonly synth: Synth;
  private hadSub: bool = false;
  private hadSynth: bool = false;
  private readonly mixed: Signal = createSignal();
  private readonly played: Signal = createSignal();

  constructor(
    private readonly path: Path,
    sources: Sources,
  ) {
    super();
    const touch = (this.touch = new Touch(path.dry));
    this.instrumentLevel = path.bank.row(Slot.instrumentLevel);
    this.subLevel = path.bank.row(Slot.subLevel);
    this.synthLevel = path.bank.row(Slot.synthLevel);
    this.sub = new Sub(touch, sources);
    this.synth = new Synth(sources.follower, touch);
  }

  aim(): void {
    this.sub.aim();
    this.synth.aim();
  }

  reset(): void {
    this.hadSub = this.hadSynth = false;
  }

  run(frames: i32): void {
    const path = this.path;
    const hasSub = !this.subLevel.isZero;
    const hasSynth = !this.synthLevel.isZero;
    // What slept has missed the ends of notes.
    if (!this.hadSub && !this.hadSynth && (hasSub || hasSynth)) this.touch.reset();
    if (hasSub && !this.hadSub) this.sub.reset();
    if (hasSynth && !this.hadSynth) this.synth.reset();
    this.hadSub = hasSub;
    this.hadSynth = hasSynth;
    path.source = path.reference = path.dry;
    if (!hasSub && !hasSynth && this.instrumentLevel.isHeldAt(1)) return;
    path.source = this.mixed;
    scale(this.mixed, path.dry, this.instrumentLevel, frames);
    if (hasSub || hasSynth) this.touch.run(frames);
    if (hasSub) {
      this.sub.run(frames);
      addVoice(this.mixed, this.sub.output, this.subLevel, frames);
    }
    if (!hasSynth) return;
    this.synth.run(frames);
    addVoice(this.mixed, this.synth.output, this.synthLevel, frames);
    if (!this.synth.followsKeys) return;
    // Played by keys it is an instrument of its own, and auto level must not take it for the filter's doing.
    path.reference = this.played;
    scale(this.played, path.dry, this.instrumentLevel, frames);
    addVoice(this.played, this.synth.output, this.synthLevel, frames);
  }

  settle(): void {
    if (!this.hadSub && !this.hadSynth) return;
    this.touch.settle();
    this.sub.settle();
    this.synth.settle(this.path.leaving);
  }
}

/** To every channel. */
function addVoice(signal: Signal, voice: Block, level: Smoother, frames: i32): void {
  for (let p = 0; p < signal.length; p++) {
    const samples = signal[p];
    const isPaired = 2 * p + 1 < channels;
    for (let i = 0; i < frames; i++) {
      const x = voice[i] * level.at(i);
      samples[i] = add(samples[i], pair(x, isPaired ? x : 0));
    }
  }
}
