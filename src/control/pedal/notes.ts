import { USUAL_VELOCITY } from '../../dsp/parameters/targets.js';
import type { Origin, ParameterStore } from './store.js';

/** OSC sends no release. */
const KEYLESS_MS = 2000;

interface Key {
  origin: Origin;
  channel: number;
  note: number;
}

/** Chooses the note that `sync` and the synth follow: the newest key that is down, or else the last that sounded. */
export class Notes {
  private down: Key[] = [];
  private sounding: Key | undefined;
  /** The channels whose sustain pedal is down, and whether one of them holds the note that sounds. */
  private pedals: Omit<Key, 'note'>[] = [];
  private sustained = false;
  private keyless: NodeJS.Timeout | undefined;
  /** In semitones. A wheel bends only the notes of its own device and channel. */
  private readonly bends = new Map<Origin, number[]>();

  constructor(private readonly store: ParameterStore) {}

  /** `velocity` is from 0 to 1. */
  press(origin: Origin, channel: number, note: number, velocity: number): void {
    this.down = this.without(origin, channel, note);
    this.down.push({ origin, channel, note });
    this.publish(velocity);
  }

  /** Without a note it releases the whole channel. */
  release(origin: Origin, channel: number, note?: number): void {
    const stillDown = this.without(origin, channel, note);
    if (stillDown.length === this.down.length && (note !== undefined || !this.sustained)) return;
    this.down = stillDown;
    this.sustained =
      note !== undefined && this.pedals.some((at) => at.origin === origin && at.channel === channel);
    this.publish();
  }

  sustain(origin: Origin, channel: number, isDown: boolean): void {
    this.pedals = this.pedals.filter((at) => at.origin !== origin || at.channel !== channel);
    if (isDown) this.pedals.push({ origin, channel });
    if (isDown || !this.sustained || this.sounding?.origin !== origin || this.sounding.channel !== channel)
      return;
    this.sustained = false;
    this.publish();
  }

  bend(origin: Origin, channel: number, semitones: number): void {
    const bends = this.bends.get(origin) ?? [];
    bends[channel] = semitones;
    this.bends.set(origin, bends);
    if (this.sounding?.origin === origin && this.sounding.channel === channel) this.publish();
  }

  /** The channel of each key that is down on a device, the newest last. */
  channelsDown(origin: Origin): number[] {
    return this.down.filter((key) => key.origin === origin).map(({ channel }) => channel);
  }

  /** Whether this key is down, and a newer one of its channel is too. */
  isOlder(origin: Origin, channel: number, note: number): boolean {
    const keys = this.down.filter((key) => key.origin === origin && key.channel === channel);
    return keys.slice(0, -1).some((key) => key.note === note);
  }

  /** A device that is unplugged never sends its releases, nor returns its wheel to the centre. */
  drop(origin: Origin): void {
    this.down = this.without(origin);
    this.bends.delete(origin);
    this.pedals = this.pedals.filter((at) => at.origin !== origin);
    if (this.sounding?.origin !== origin) return;
    this.sustained = false;
    this.publish();
  }

  /** A note with no key, as OSC sends it. It may be fractional. The pitch lasts until the next, and the synth's sound a while. */
  set(note: number): void {
    this.down = [];
    this.sounding = undefined;
    // A fader bends in small steps, and does not strike anew.
    this.store.setNote(note, true, Math.abs(note - this.store.note) % 1 === 0 ? USUAL_VELOCITY : undefined);
    clearTimeout(this.keyless);
    this.keyless = setTimeout(() => this.sounding ?? this.store.setNote(note, false), KEYLESS_MS).unref();
  }

  private without(origin: Origin, channel?: number, note?: number): Key[] {
    return this.down.filter(
      (key) =>
        key.origin !== origin || key.channel !== (channel ?? key.channel) || key.note !== (note ?? key.note),
    );
  }

  private publish(velocity?: number): void {
    this.sounding = this.down.at(-1) ?? this.sounding;
    if (!this.sounding) return;
    const { origin, channel, note } = this.sounding;
    this.store.setNote(
      note + (this.bends.get(origin)?.[channel] ?? 0),
      this.down.length > 0 || this.sustained,
      velocity,
    );
  }
}
