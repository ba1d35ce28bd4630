/** MIDI 1.0, from bytes to what they mean. Channels and programs count from 1, as people do. */

import { MAX_7_BIT, type ControlEvent } from '../mapping/control.js';
import { Halves } from './halves.js';
import { LOWER_MANAGER, UPPER_MANAGER } from './zones.js';

export type ControlReading = Pick<ControlEvent, 'control' | 'value' | 'relative' | 'learnable'>;

export type ChannelMessage = { channel: number } & (
  | { type: 'control'; readings: [ControlReading, ...ControlReading[]] }
  | { type: 'note'; note: number; velocity: number }
  | { type: 'program'; program: number }
  | { type: 'bend'; value: number }
  /** With a note, it is that key's alone. */
  | { type: 'pressure'; value: number; note?: number }
  /** The MPE Configuration Message. */
  | { type: 'zone'; members: number }
  | { type: 'bend range'; semitones: number }
  | { type: 'notes off' | 'reset controllers' }
);

export type ClockMessage =
  { type: 'clock' | 'start' | 'continue' | 'stop' } | { type: 'position'; sixteenths: number };

export type MidiMessage = ChannelMessage | ClockMessage | { type: 'reset' };

export const STATUS = {
  noteOff: 0x80,
  noteOn: 0x90,
  keyPressure: 0xa0,
  cc: 0xb0,
  program: 0xc0,
  pressure: 0xd0,
  bend: 0xe0,
  system: 0xf0,
  position: 0xf2,
  realTime: 0xf8,
};

export const CC = {
  bank: 0,
  data: 6,
  /** The fine half of a controller below this is this much higher. */
  fine: 32,
  sustain: 64,
  /** On a member channel of MPE. */
  timbre: 74,
  increment: 96,
  decrement: 97,
  nrpnFine: 98,
  nrpnCoarse: 99,
  rpnFine: 100,
  rpnCoarse: 101,
  soundOff: 120,
  reset: 121,
  /** The four mode changes above this end all notes too. */
  notesOff: 123,
};

const REAL_TIME: Partial<Record<number, MidiMessage>> = {
  0xf8: { type: 'clock' },
  0xfa: { type: 'start' },
  0xfb: { type: 'continue' },
  0xfc: { type: 'stop' },
  0xff: { type: 'reset' },
};

const RPN = { bendRange: 0, zone: 6 };
const NO_PARAMETER = 0x3fff;

function isSelector(number: number): boolean {
  return number >= CC.nrpnFine && number <= CC.rpnCoarse;
}

/** Control changes mean what the earlier ones on their channel say that they mean. */
class Controllers {
  private readonly pairs: (Halves | undefined)[] = [];
  private nrpn: (number | undefined)[] = [];
  private rpn: (number | undefined)[] = [];
  private registered = false;
  /** Data has followed a selection, so CC 98 to 101 are no knobs on this channel. */
  private selects = false;
  private data = new Halves();

  constructor(private readonly channel: number) {}

  decode(number: number, value: number, timeMs: number): ChannelMessage[] {
    const { channel } = this;
    const selected = this.selected();
    if (selected !== undefined && [CC.data, CC.data + CC.fine, CC.increment, CC.decrement].includes(number)) {
      return this.enterData(selected, number, value, timeMs);
    }
    const messages: ChannelMessage[] = [
      { type: 'control', channel, readings: this.read(number, value, timeMs) },
    ];
    if (isSelector(number)) {
      this.registered = number >= CC.rpnFine;
      (this.registered ? this.rpn : this.nrpn)[number % 2] = value;
      // Some devices select the same parameter again before each half of its value.
      if (this.selected() !== selected) this.data = new Halves();
    } else if (number === CC.reset) {
      [this.nrpn, this.rpn] = [[], []];
      messages.push({ type: 'reset controllers', channel });
    } else if (number === CC.soundOff || number >= CC.notesOff) {
      messages.push({ type: 'notes off', channel });
    }
    return messages;
  }

  /** The parameter that data entry goes to. Until there is one, CC 6 and CC 38 are plain knobs. */
  private selected(): number | undefined {
    const [fine, coarse] = this.registered ? this.rpn : this.nrpn;
    if (fine === undefined || coarse === undefined) return undefined;
    const number = (coarse << 7) | fine;
    return number === NO_PARAMETER ? undefined : number;
  }

  private enterData(parameter: number, number: number, value: number, timeMs: number): ChannelMessage[] {
    const { channel, data } = this;
    const relative = number >= CC.increment;
    this.selects = true;
    if (number === CC.data) data.takeCoarse(value, timeMs);
    else if (!relative) data.takeFine(value, timeMs);
    if (this.registered) return relative ? [] : this.register(parameter, number === CC.data);
    const control = { kind: 'nrpn', number: parameter } as const;
    // A synthesizer with small values may send only their fine half.
    const amount = relative
      ? { value: number === CC.increment ? 1 : -1, relative }
      : { value: data.value ?? value };
    return [{ type: 'control', channel, readings: [{ control, ...amount }] }];
  }

  private register(parameter: number, isCoarse: boolean): ChannelMessage[] {
    const { channel, data } = this;
    if (data.value === undefined) return [];
    const [coarse, fine] = [data.value >> 7, data.value & MAX_7_BIT];
    if (parameter === RPN.bendRange) return [{ type: 'bend range', channel, semitones: coarse + fine / 100 }];
    const isManager = channel === LOWER_MANAGER || channel === UPPER_MANAGER;
    return parameter === RPN.zone && isCoarse && isManager
      ? [{ type: 'zone', channel, members: coarse }]
      : [];
  }

  /** A controller below 64 may be a plain knob or half of a 14-bit one. Only a mapping can say which. */
  private read(number: number, value: number, timeMs: number): [ControlReading, ...ControlReading[]] {
    const plain: ControlReading = { control: { kind: 'cc', number }, value };
    if (this.selects && isSelector(number)) return [{ ...plain, learnable: false }];
    if (number >= 2 * CC.fine) return [plain];
    const pair = number % CC.fine;
    const halves = (this.pairs[pair] ??= new Halves());
    if (number < CC.fine) halves.takeCoarse(value, timeMs);
    else halves.takeFine(value, timeMs);
    if (halves.value === undefined) return [plain];
    const wide: ControlReading = { control: { kind: 'cc14', number: pair }, value: halves.value };
    return halves.isPaired ? [wide, plain] : [plain, wide];
  }
}

function createChannels(): Controllers[] {
  return Array.from({ length: 16 }, (_, index) => new Controllers(index + 1));
}

/** Decodes the stream of one device. It takes any bytes in any pieces, and never throws. */
export class Decoder {
  private status = STATUS.system;
  private data: number[] = [];
  private channels = createChannels();

  decode(bytes: Iterable<number>, timeMs: number): MidiMessage[] {
    const messages: MidiMessage[] = [];
    for (const byte of bytes) {
      if (byte >= STATUS.realTime) {
        const message = REAL_TIME[byte];
        if (message) messages.push(message);
        if (message?.type === 'reset') [this.status, this.channels] = [STATUS.system, createChannels()];
      } else if (byte > MAX_7_BIT) {
        [this.status, this.data] = [byte, []];
      } else if (this.status < STATUS.system || this.status === STATUS.position) {
        this.data.push(byte);
        const oneByte = this.status >= STATUS.program && this.status < STATUS.bend;
        if (oneByte || this.data.length === 2) messages.push(...this.complete(timeMs));
      }
    }
    return messages;
  }

  private complete(timeMs: number): MidiMessage[] {
    const [first, second] = this.data.splice(0);
    const channel = (this.status & 0x0f) + 1;
    const kind = this.status & 0xf0;
    switch (kind) {
      case STATUS.noteOff:
      case STATUS.noteOn:
        return [{ type: 'note', channel, note: first, velocity: kind === STATUS.noteOn ? second : 0 }];
      case STATUS.keyPressure:
        return [{ type: 'pressure', channel, note: first, value: second }];
      case STATUS.pressure:
        return [{ type: 'pressure', channel, value: first }];
      case STATUS.cc:
        return this.channels[channel - 1].decode(first, second, timeMs);
      case STATUS.program:
        return [{ type: 'program', channel, program: first + 1 }];
      case STATUS.bend:
        return [{ type: 'bend', channel, value: (second << 7) | first }];
      default:
        this.status = STATUS.system; // Only channel messages have running status.
        return [{ type: 'position', sixteenths: (second << 7) | first }];
    }
  }
}
