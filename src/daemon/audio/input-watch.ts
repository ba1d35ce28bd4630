import type { Log } from '../../base/log.js';
import type { Hint } from '../../control/pedal/audio-status.js';
import { READING } from '../../dsp/parameters/readings.js';
import type { AudioSettings } from './settings.js';
import type { Shared } from './thread/shared.js';

const BACK_TO_STEREO = 'Another input is being played, so stereo goes to stereo again.';

function onBothSides(input: number): string {
  return `Only input ${input} carries an instrument, so it goes to both outputs. --input stereo turns this off.`;
}

function suggest(input: number): Hint {
  const text = `Only input ${input} carries signal.`;
  return {
    text: `${text} --input ${input} puts it on both outputs.`,
    offer: { text, button: 'Play it on both sides', route: 'audio/choose', fields: { input } },
  };
}

/** Turns what the audio thread has found out about the inputs into status, a hint and log lines. Main thread. */
export class InputWatch {
  /** The input that feeds both outputs, whether it was set or found. Null for stereo to stereo. */
  input: number | null = null;
  /** The input that alone carries an instrument, while it is not the one on both outputs. */
  private suggested: number | null = null;
  private setting: AudioSettings['input'];

  constructor(
    private readonly shared: Shared,
    private readonly log: Log,
  ) {}

  /** Call when a stream opens, with the `input` that it was opened with, and when it is lost. */
  reset(setting?: AudioSettings['input']): void {
    this.setting = setting;
    this.input = typeof setting === 'number' ? setting : null;
    this.suggested = null;
  }

  /** Call a few times a second while a stream runs. */
  tick(): void {
    if (this.setting === 'stereo') return;
    const { readings } = this.shared;
    const alone = readings[READING.aloneInput] || null;
    const input = this.setting ?? (readings[READING.routesAlone] ? alone : null);
    if (input !== this.input) this.log.info(input === null ? BACK_TO_STEREO : onBothSides(input));
    this.input = input;

    const suggested = alone === input ? null : alone;
    if (suggested !== null && suggested !== this.suggested) this.log.info(suggest(suggested).text);
    this.suggested = suggested;
  }

  hints(): Hint[] {
    return this.suggested === null ? [] : [suggest(this.suggested)];
  }
}
