import { createTargets, SLOT } from '../../../../dsp/parameters/targets.js';
import { Player } from '../player.js';
import { createShared, type Shared, SIGNAL, TargetReader, TargetWriter } from '../shared.js';

/** So low that fades, holds and glides run their whole course in a few hundred frames. */
const RATE = 1000;

export type Slots = Partial<Record<keyof typeof SLOT, number>>;
/** The input's sample in a frame, counted from the start of the scene. */
export type Signal = (frame: number, channel: number) => number;

/**
 * A short performance that takes a part of the Player through all its branches. It is played twice, the first
 * time by V8's interpreter, and every frame of it delays the launch.
 */
export interface Scene {
  /** 1000 Hz if left out. */
  readonly rate?: number;
  /** Two if left out. With none, the riff is the input. */
  readonly inputChannels?: number;
  /** Functions that the audio thread calls and that are not methods. Methods are found without help. */
  readonly functions?: readonly unknown[];
  perform(stage: Stage): void;
}

/** The same fractions in every channel, up to `peak`. */
export function tone(peak: number): Signal {
  return (frame) => peak * Math.sin(frame);
}

/** A Player with no device, for one scene. */
export class Stage {
  readonly shared: Shared = createShared();
  readonly player: Player;
  private readonly writer = new TargetWriter(this.shared);
  private readonly inputChannels: number;
  private targets = createTargets();
  private frame = 0;

  constructor({ rate = RATE, inputChannels = 2 }: Scene) {
    const routing = { rate, inputChannels, outputChannels: 2 };
    this.inputChannels = inputChannels;
    this.player = new Player(routing, this.shared, new TargetReader(this.shared));
  }

  /** Starts from silence, with every other parameter at its default. */
  restart(slots: Slots = {}): void {
    this.shared.signals[SIGNAL.stop] = 0;
    this.targets = createTargets();
    this.frame = 0;
    this.set(slots);
    this.player.reset();
  }

  /** Moves these knobs, leaves the others, and plays one period. */
  play(slots: Slots, frames: number, signal: Signal = tone(0)): void {
    this.prepare(slots, frames, signal);
    this.player.play(frames);
  }

  /** Does all of `play` but call the Player. */
  prepare(slots: Slots, frames: number, signal: Signal): void {
    const { inputChannels, player } = this;
    this.set(slots);
    for (let i = 0; i < frames; i++, this.frame++) {
      for (let c = 0; c < inputChannels; c++) player.input[i * inputChannels + c] = signal(this.frame, c);
    }
  }

  private set(slots: Slots): void {
    for (const [name, value] of Object.entries(slots)) this.targets[SLOT[name as keyof Slots]] = value;
    this.writer.publish(this.targets);
  }
}
