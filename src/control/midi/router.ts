import { MAX_7_BIT, originOf, type Control, type ControlEvent } from '../mapping/control.js';
import { recallPreset } from '../mapping/target.js';
import type { Pedal } from '../pedal/index.js';
import type { Origin } from '../pedal/store.js';
import { Clock } from './clock.js';
import { Decoder, type ChannelMessage, type Reading } from './decoder.js';
import { Feedback } from './feedback.js';
import type { MidiSettings } from './settings.js';

const BEND_CENTRE = 8192;

export interface Receiver {
  /** `timeMs` is on the clock of `performance.now()`. */
  receive(bytes: readonly number[], timeMs: number): void;
  close(): void;
}

interface Sender {
  readonly device: string;
  readonly origin: Origin;
  /** In semitones, for each channel that has said. */
  readonly bendRanges: number[];
}

/** All of MIDI but the ports. What no mapping takes plays the presets, the note for `sync` and the tempo. */
export class Router {
  readonly clock: Clock;
  readonly feedback: Feedback;

  constructor(
    private readonly pedal: Pedal,
    public settings: MidiSettings,
  ) {
    this.clock = new Clock(pedal.store);
    this.feedback = new Feedback(pedal, () => this.settings.channel);
  }

  /** The way in for one device, for as long as it is plugged in. */
  connect(device: string): Receiver {
    const origin = originOf(device);
    const sender = { device, origin, bendRanges: [] };
    const decoder = new Decoder();
    const reset = (): void => {
      sender.bendRanges = [];
      this.pedal.notes.drop(origin);
    };
    const receive = (bytes: readonly number[], timeMs: number): void => {
      // An echo is decoded too: it may select the NRPN that a real message goes on to set.
      const messages = decoder.decode(bytes, timeMs);
      if (this.feedback.isEcho(origin, bytes, timeMs)) return;
      for (const message of messages) {
        if ('channel' in message) this.play(sender, message, timeMs);
        else if (message.type === 'reset') reset();
        else if (this.settings.clock) this.clock.receive(origin, message, timeMs);
      }
    };
    return { receive, close: reset };
  }

  private play({ device, origin, bendRanges }: Sender, message: ChannelMessage, timeMs: number): void {
    const { mapper, notes, presets, store } = this.pedal;
    const { channel } = message;
    const event = (reading: Reading): ControlEvent => ({ ...reading, origin, device, channel, timeMs });
    const mapped = (control: Control, value: number): boolean => mapper.handle(event({ control, value }));
    /** Does what the message means without a mapping, if its channel is ours, and reports that. */
    const builtIn = (text: string, act: () => string): void => {
      const { channel: ours = channel } = this.settings;
      const effect = channel === ours ? act() : `ignored: [midi] has channel = ${ours}`;
      mapper.report(origin, `${text} on channel ${channel}`, effect);
    };
    const forSync = (): string =>
      store.get('sync') ? 'played for sync' : 'played for sync, but sync is off';

    switch (message.type) {
      case 'control': {
        const [likeliest, ...others] = message.readings.map(event);
        mapper.handle(likeliest, ...others);
        return;
      }
      case 'program':
        if (mapped({ kind: 'program', number: message.program }, MAX_7_BIT)) return;
        return builtIn(`program ${message.program}`, () =>
          this.settings.programs
            ? recallPreset(presets, message.program)
            : 'ignored: [midi] has programs = false',
        );
      case 'note': {
        const { note, velocity } = message;
        // Even if a mapping takes the release: the key may have gone down before that was learned.
        if (velocity === 0) notes.release(origin, channel, note);
        if (mapped({ kind: 'note', number: note }, velocity > 0 ? MAX_7_BIT : 0)) return;
        builtIn(`note ${note} ${velocity > 0 ? 'on' : 'off'}`, () => {
          if (velocity > 0) notes.press(origin, channel, note);
          return forSync();
        });
        const strike = event({ control: { kind: 'velocity' }, value: velocity });
        if (velocity > 0 && mapper.maps(strike)) mapper.handle(strike);
        return;
      }
      case 'bend':
        if (mapped({ kind: 'bend' }, message.value)) return;
        return builtIn(`bend = ${message.value}`, () => {
          const offset = message.value - BEND_CENTRE;
          const share = offset / (offset > 0 ? BEND_CENTRE - 1 : BEND_CENTRE);
          notes.bend(origin, channel, share * (bendRanges[channel] ?? this.settings.bend));
          return forSync();
        });
      case 'bend range':
        bendRanges[channel] = message.semitones;
        return;
      case 'notes off':
        return notes.release(origin, channel);
      case 'reset controllers':
        return notes.bend(origin, channel, 0);
    }
  }
}
