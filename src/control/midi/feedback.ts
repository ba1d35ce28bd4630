import { findKnob } from '../../dsp/parameters/knobs.js';
import type { Binding } from '../mapping/binding.js';
import { MAX_7_BIT, type Control } from '../mapping/control.js';
import { isEncoder } from '../mapping/encoder.js';
import { byPrecedence } from '../mapping/mapping.js';
import type { Pedal } from '../pedal/index.js';
import type { Origin } from '../pedal/store.js';
import type { Closable } from './connections.js';
import { CC, STATUS } from './decoder.js';
import { Echoes, type EchoManner } from './echoes.js';

/** Changes are gathered for this long, so that a sweep fits through a five-pin cable. */
const INTERVAL_MS = 30;

type SendMidi = (bytes: number[]) => void;

interface Output {
  readonly device: string;
  readonly address: string | undefined;
  readonly send: SendMidi;
  /** The value last sent to each control. */
  readonly shown: Map<string, number | undefined>;
}

/** The messages that set a control, if it can be set. */
function encode(control: Control, channel: number, value: number): number[][] {
  const number = 'number' in control ? control.number : 0;
  const cc = (controller: number, byte: number): number[] => [STATUS.cc + channel - 1, controller, byte];
  const [coarse, fine] = [value >> 7, value & MAX_7_BIT];
  const wide = (controller: number): number[][] => [cc(controller, coarse), cc(controller + CC.fine, fine)];
  switch (control.kind) {
    case 'cc':
      return [cc(number, value)];
    case 'cc14':
      return wide(number);
    case 'nrpn':
      return [cc(CC.nrpnCoarse, number >> 7), cc(CC.nrpnFine, number & MAX_7_BIT), ...wide(CC.data)];
    case 'note':
      return [[STATUS.noteOn + channel - 1, number, value]];
    case 'bend':
      return [[STATUS.bend + channel - 1, fine, coarse]];
    default:
      return [];
  }
}

function mannerOf({ mode, mapping }: Binding): EchoManner {
  if (isEncoder(mode)) return 'steps';
  return mode === 'absolute' && findKnob(mapping.to)?.parameter.curve !== 'switch' ? 'position' : 'presses';
}

/** Keeps rings, lamps and motor faders showing the parameters that they are mapped to. */
export class MidiFeedback {
  private readonly outputs = new Set<Output>();
  private readonly echoes = new Echoes();
  /** The channel on which each device last spoke: where a mapping for any channel answers it. */
  private readonly channels = new Map<Origin, number>();
  private readonly unsubscribe: (() => void)[];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly pedal: Pedal,
    private readonly defaultChannel: () => number | undefined,
    private readonly originAt: (device: string, address: string | undefined) => Origin,
  ) {
    this.unsubscribe = [pedal.store, pedal.mapper].map((source) => source.onChange(() => this.wake()));
  }

  /** The device is sent the whole state, then each change. `send` must not throw. */
  connect(device: string, send: SendMidi, address?: string): Closable {
    const output = { device, address, send, shown: new Map() };
    this.outputs.add(output);
    this.wake();
    return { close: () => this.outputs.delete(output) };
  }

  /** Call it once for every message that arrives. */
  isEcho(origin: Origin, bytes: readonly number[], timeMs: number): boolean {
    if (this.outputs.size === 0 || bytes[0] >= STATUS.system) return false;
    if (this.echoes.isEcho(origin, bytes, timeMs)) return true;
    if ((bytes[0] & 0xf0) === STATUS.cc) this.channels.set(origin, (bytes[0] & 0x0f) + 1);
    return false;
  }

  close(): void {
    clearTimeout(this.timer);
    for (const unsubscribe of this.unsubscribe) unsubscribe();
  }

  private wake(): void {
    if (this.outputs.size === 0) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      for (const output of this.outputs) this.update(output);
    }, INTERVAL_MS);
  }

  private update({ device, address, send, shown }: Output): void {
    const origin = this.originAt(device, address);
    const socket = this.pedal.mapper.socketOf(origin);
    const done = new Set<string>();
    for (const binding of this.pedal.mapper.bindings().sort(byPrecedence)) {
      const { from, channel = this.channels.get(origin) ?? this.defaultChannel() ?? 1 } = binding.mapping;
      // A control shows the first of its mappings, and a 14-bit one is also its coarse half.
      const control = `${channel} ${from.replace('cc14', 'cc')}`;
      if (done.has(control) || !binding.hears({ device, socket, channel })) continue;
      done.add(control);
      const exact = binding.shown(origin);
      const value = exact === undefined ? undefined : Math.round(exact);
      const messages =
        value === undefined || value === shown.get(control) ? [] : encode(binding.control, channel, value);
      shown.set(control, value);
      for (const bytes of messages) {
        this.echoes.expect(origin, bytes, mannerOf(binding), performance.now());
        send(bytes);
      }
    }
  }
}
