/** One try at opening the stream, and what to tell the user if it fails. */

import { Failure, messageOf } from '../../../base/errors.js';
import type { Trouble } from '../../../base/trouble.js';
import type { Routing } from '../../../dsp/load.js';
import { type DirectionOptions, type Granted, type PortLink, loadNative } from '../../native.js';
import type { AudioSettings } from '../settings.js';
import type { Side } from './cards.js';
import type { Choice } from './choose.js';
import type { Device } from './devices.js';
import { type Attempt, type OpenFault, longestPeriod } from './tuning.js';

const FLOAT32 = 1;
/** So many inputs are watched for the one that the instrument is in. */
const WATCHED_INPUTS = 8;

export interface DeviceMemory {
  input: Float32Array;
  output: Float32Array;
  counters: Int32Array;
}

export interface Wiring {
  choice: Choice;
  routing: Routing;
  /** PortAudio's number for the sound server. */
  server: number;
  /** The ports of sallen's sink, which is heard beside the input. */
  sink: string[];
}

export interface Opened {
  realtime: boolean;
  latencyFrames: number;
  granted: Granted | undefined;
}

function hasSockets({ kind, hardware }: Device): boolean {
  return hardware && kind !== 'virtual';
}

/** On ALSA, more than two inputs are opened only where the card always sends them all. */
function usualInputs(device: Device, findInput: boolean): number {
  const isFree = device.host !== 'ALSA' || device.card?.channels.input.length === 1;
  return Math.min(findInput && isFree ? WATCHED_INPUTS : 2, device.inputs);
}

export function route({ input: device, output }: Choice, rate: number, settings: AudioSettings): Routing {
  const outputChannels = Math.min(2, output.outputs);
  if (!device) return { rate, inputChannels: 0, outputChannels };
  const input = typeof settings.input === 'number' && device.kind !== 'sink' ? settings.input : undefined;
  if (input !== undefined && (input > device.inputs || device.ports?.input[input - 1] === '')) {
    throw new Failure({
      cause: 'no-input',
      remedy: 'other-input',
      name: device.name,
      asked: input,
      offered: device.inputs,
    });
  }
  const findInput = hasSockets(device) && settings.input === undefined;
  const inputChannels = Math.max(usualInputs(device, findInput), input ?? 0);
  return { rate, inputChannels, outputChannels, input, findInput };
}

function linksOf({ choice, routing, sink }: Wiring, side: Side, count: number): PortLink[] {
  const link = (port: string, channel: number): PortLink => ({ port, channel });
  const links = (choice[side]?.ports?.[side] ?? [])
    .slice(0, count)
    .map(link)
    .filter(({ port }) => port);
  if (side === 'output' || choice.input?.kind === 'sink') return links;
  const beside = routing.input
    ? sink.slice(0, 1).map((port) => link(port, (routing.input ?? 1) - 1))
    : sink.slice(0, count).map(link);
  return [...links, ...beside];
}

/** ALSA's own name for the device, or nothing if PortAudio's list has it as it is wanted. */
function pcmName({ pcm, card }: Device, side: Side, plug: boolean): string {
  if (!pcm?.hw) return '';
  if (!plug) return pcm[side] === undefined ? `hw:${pcm.hw}` : '';
  // This one takes only IEC958 frames. The plug layer cannot make those, but the card's default device does.
  return card?.driver === 'vc4-hdmi' ? `sysdefault:${card.number}` : `plughw:${pcm.hw}`;
}

function faultOf(error: unknown): OpenFault {
  const message = messageOf(error);
  const kinds: [RegExp, OpenFault['kind']][] = [
    [/sample rate/i, 'rate'],
    [/unavailable/i, 'busy'],
    [/channel/i, 'channels'],
    [/sample format/i, 'format'],
  ];
  return { kind: kinds.find(([pattern]) => pattern.test(message))?.[1] ?? 'other', message };
}

/** Leaves the stream playing silence, or closed if it returns a fault. With `exact`, a longer period is one. */
export function tryOpening(
  wiring: Wiring,
  attempt: Attempt,
  memory: DeviceMemory,
  exact: boolean,
): Opened | OpenFault {
  const native = loadNative();
  const { choice, routing } = wiring;
  const { frames, periods, plug } = attempt;
  const direction = (device: Device, side: Side, channelCount: number): DirectionOptions => ({
    deviceId: device.pcm?.[side] ?? wiring.server,
    channelCount,
    sampleRate: routing.rate,
    sampleFormat: FLOAT32,
    // Under JACK any fixed size adds a period. ALSA's buffer is one period more than the latency asked for.
    framesPerBuffer: device.host === 'ALSA' ? frames : 0,
    latencyFrames: frames * (periods - 1),
    pcm: pcmName(device, side, plug),
    links: linksOf(wiring, side, channelCount),
  });
  const inOptions = choice.input && direction(choice.input, 'input', routing.inputChannels);
  const outOptions = direction(choice.output, 'output', routing.outputChannels);
  let granted: Granted | undefined;
  try {
    granted = native.open({ inOptions, outOptions, periods }, memory);
  } catch (error) {
    return faultOf(error);
  }
  // With periods that differ, the side with the shorter buffer overruns while it waits for the other.
  const isLonger = exact && granted !== undefined && longestPeriod(granted) > frames;
  const primed = isLonger ? undefined : native.prime();
  if (primed) return { ...primed, granted };
  native.close();
  return { kind: isLonger ? 'period' : 'silent', message: '', granted };
}

export function explainFault(
  { kind, message, granted }: OpenFault,
  { input, output }: Choice,
  { rate, frames }: Attempt,
): Trouble {
  const [name, other] = new Set([input?.name ?? output.name, output.name]);
  const [names, { host }] = [{ name, other }, output];
  const shortest = granted ? longestPeriod(granted) : 0;
  if (shortest > frames)
    return { cause: 'short-period', remedy: 'longer-buffer', ...names, offered: shortest };
  const isHat = (input ?? output).kind === 'hat';
  if (kind === 'silent') return { cause: 'silent', remedy: isHat ? 'check-hat' : 'other-socket', ...names };
  if (kind === 'rate')
    return { cause: 'wrong-rate', remedy: 'other-rate', ...names, asked: rate, offered: output.rate };
  // PortAudio has one word for a card that is held and for a server that gives it no period.
  if (kind === 'busy' && host !== 'ALSA')
    return { cause: 'no-answer', remedy: 'restart-server', ...names, host };
  if (kind === 'busy') return { cause: 'busy', remedy: 'stop-holder', ...names };
  if (kind === 'channels') return { cause: 'wrong-channels', remedy: 'other-input', ...names };
  const remedy = output.kind === 'hdmi' ? 'hdmi-screen' : isHat ? 'check-hat' : 'replug';
  return { cause: 'not-opened', remedy, ...names, detail: message };
}
