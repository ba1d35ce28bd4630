import { ParameterStore } from '../control/pedal/store.js';
import { presetValues, type Preset } from '../control/presets/preset.js';
import type { ParameterValues } from '../dsp/parameters/table.js';
import { Processor } from '../dsp/load.js';
import { NO_NOTE, USUAL_VELOCITY } from '../dsp/parameters/targets.js';
import type { Layout } from './wav/format.js';
import type { Cue } from './cues.js';
import { TRACE_FRAMES, type Trace } from './trace.js';

export interface Score {
  /** Where the parameters stand at the first frame: `values`, then `preset`, then `set`. */
  readonly values: Partial<ParameterValues>;
  readonly preset?: Pick<Preset, 'values' | 'sweep'>;
  readonly set?: Partial<ParameterValues>;
  readonly note?: number;
  readonly cues: readonly Cue[];
  /** The time of a downbeat, in seconds. It may lie before the file. */
  readonly barAt?: number;
  readonly limiter?: boolean;
}

/** Plays a score on the same store and processor as the daemon uses. */
export class Performance {
  /** How many have been processed. */
  frames = 0;
  /** The cues still to come, the next one last. Of those for one frame, the last typed wins. */
  readonly pending: Cue[];
  private readonly processor: Processor;
  private readonly store: ParameterStore;

  constructor(
    private readonly layout: Layout,
    { values, preset, set = {}, note, cues, barAt, limiter }: Score,
  ) {
    const { rate, channels } = layout;
    const processor = new Processor({
      rate,
      inputChannels: channels,
      outputChannels: channels,
      offline: true,
      limiter,
    });
    let started = false;
    this.store = new ParameterStore((targets) =>
      started ? processor.setTargets(targets) : processor.reset(targets),
    );
    this.store.set(values, 'render');
    if (preset) this.store.recall(presetValues({ name: '', ...preset }), preset.sweep);
    // A sound from the stage holds the pedal too, and its knobs stay where they were left.
    if (preset?.values.pedal !== undefined) this.store.set(preset.values, 'render');
    this.store.set(set, 'render');
    if (note !== undefined) this.store.setNote(note, true, USUAL_VELOCITY);
    if (barAt !== undefined) this.store.markBeat((-barAt * this.store.get('tempo')) / 60);
    started = true;
    this.processor = processor;
    this.pending = cues.toSorted((a, b) => this.frameOf(a) - this.frameOf(b)).reverse();
  }

  /** Whether `sync` is on with nothing to follow. */
  get lacksNote(): boolean {
    return this.store.get('sync') === 1 && this.store.get('follow') === 0 && this.store.note === NO_NOTE;
  }

  /** Both are interleaved, and of one length. */
  process(input: Float32Array, output: Float32Array, trace?: Trace): void {
    const { channels } = this.layout;
    for (let at = 0; at < input.length;) {
      while (this.frameOf(this.pending.at(-1)) <= this.frames) this.pending.pop()?.apply(this.store);
      const frames = Math.min(
        (input.length - at) / channels,
        this.frameOf(this.pending.at(-1)) - this.frames,
        trace ? TRACE_FRAMES - (this.frames % TRACE_FRAMES) : Infinity,
      );
      this.processor.process(input.subarray(at), output.subarray(at), frames);
      this.frames += frames;
      trace?.add(this.frames, this.processor);
      at += frames * channels;
    }
  }

  private frameOf(cue?: Cue): number {
    return cue ? Math.round(cue.seconds * this.layout.rate) : Infinity;
  }
}
