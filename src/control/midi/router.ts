import { originOf } from '../mapping/control.js';
import type { Pedal } from '../pedal/index.js';
import type { Origin } from '../pedal/store.js';
import { Clock } from './clock.js';
import { Decoder } from './decoder.js';
import { MidiFeedback } from './feedback.js';
import { MidiSender } from './sender.js';
import type { MidiSettings } from './settings.js';

export interface MidiReceiver {
  /** `timeMs` is on the clock of `performance.now()`. */
  receive(bytes: readonly number[], timeMs: number): void;
  close(): void;
}

/** What the system shows of where a device is. */
export interface PortPlace {
  /** The sequencer's address, such as "20:0", which a device's input and output share. */
  address?: string;
  usbSocket?: string;
}

/** All of MIDI but the ports. */
export class Router {
  readonly clock: Clock;
  readonly feedback: MidiFeedback;
  private readonly connected = new Map<Origin, { device: string } & PortPlace>();

  constructor(
    private readonly pedal: Pedal,
    public settings: MidiSettings,
  ) {
    this.clock = new Clock(pedal.store);
    this.feedback = new MidiFeedback(
      pedal,
      () => this.settings.channel,
      (device, address) => this.originAt(device, address),
    );
  }

  deviceOf(origin: Origin | undefined): string | undefined {
    return this.connected.get(origin ?? '')?.device;
  }

  /** The way in for one device, for as long as it is plugged in. */
  connect(device: string, whereabouts: PortPlace = {}): MidiReceiver {
    const { mapper } = this.pedal;
    let origin = originOf(device);
    for (let twin = 2; this.connected.has(origin); twin++) origin = originOf(`${device} #${twin}`);
    this.connected.set(origin, { device, ...whereabouts });
    mapper.plug(origin, device, whereabouts.usbSocket);
    const decoder = new Decoder();
    const createSender = (): MidiSender => new MidiSender(this.pedal, device, origin, () => this.settings);
    let sender = createSender();

    const receive = (bytes: readonly number[], timeMs: number): void => {
      // An echo is decoded too: it may select the NRPN that a real message goes on to set.
      const messages = decoder.decode(bytes, timeMs);
      if (this.feedback.isEcho(origin, bytes, timeMs)) return;
      for (const message of messages) {
        if ('channel' in message) sender.play(message, timeMs);
        else if (message.type === 'reset') {
          sender.end();
          sender = createSender();
        } else if (this.settings.clock) this.clock.receive(origin, message, timeMs);
      }
    };
    const close = (): void => {
      sender.end();
      mapper.unplug(origin);
      this.connected.delete(origin);
    };
    return { receive, close };
  }

  /** The origin of the input that belongs to an output. */
  private originAt(device: string, address: string | undefined): Origin {
    const input = [...this.connected].find(([, each]) => each.device === device && each.address === address);
    return input?.[0] ?? originOf(device);
  }
}
