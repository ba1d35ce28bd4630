/** Finds the devices and opens the stream, on the thread that will then exchange its periods. It blocks. */

import type { StreamInfo } from '../../../control/pedal/audio-status.js';
import { Failure, messageOf } from '../../../base/errors.js';
import type { Routing } from '../../../dsp/processor.js';
import { type DirectionOptions, loadNative } from '../../native.js';
import { chooseDevices, type Choice, identify, type Known } from './choose.js';
import { type Device, scanDevices } from './devices.js';
import { type AudioSettings, DEFAULTS } from '../settings.js';
import { COUNTER } from '../thread/shared.js';

/** A longer period crosses in pieces. */
export const CAPACITY_FRAMES = 2048;
const FLOAT32 = 1;

export interface Request {
  settings: AudioSettings;
  outputOnly: boolean;
  /** The devices that have played before, if any have. */
  known: Known | undefined;
}

interface Buffers {
  input: Float32Array;
  output: Float32Array;
}

export interface OpenStream<Client> {
  client: Client;
  info: StreamInfo;
  known: Known;
}

function findDevices(request: Request): [Choice, Device[]] {
  const knownHost = request.known?.output?.host;
  if (knownHost !== 'ALSA') {
    const devices = scanDevices(false);
    try {
      return [chooseDevices(devices, request.settings, request), devices];
    } catch (error) {
      if (knownHost) throw error;
    }
  }
  const devices = scanDevices(true);
  return [chooseDevices(devices, request.settings, request), devices];
}

function route({ input: device, output }: Choice, rate: number, input: number | undefined): Routing {
  const outputChannels = Math.min(2, output.outputs);
  if (!device) return { rate, inputChannels: 0, outputChannels };
  if (input !== undefined && input > device.inputs) {
    throw new Failure(`"${device.name}" has no input ${input}. Use --input with 1 to ${device.inputs}.`);
  }
  return { rate, inputChannels: Math.max(Math.min(2, device.inputs), input ?? 0), outputChannels, input };
}

function explain(error: unknown, { input, output }: Choice, rate: number): Failure {
  const names = [...new Set([input, output])]
    .flatMap((device) => (device ? `"${device.name}"` : []))
    .join(' with ');
  const reason = messageOf(error);
  const remedies: [RegExp, string][] = [
    [/sample rate/i, `does not run at ${rate} Hz. Leave out --rate, or try --rate ${output.rate}.`],
    [/unavailable/i, 'is busy. Stop the program that holds it; "sallen doctor" names it.'],
    [/channel/i, 'refused the count of channels. Try another --input, or set PA_ALSA_PLUGHW=1.'],
    [/sample format/i, 'has no sample format that PortAudio knows. Set PA_ALSA_PLUGHW=1.'],
  ];
  const remedy = remedies.find(([pattern]) => pattern.test(reason))?.[1];
  const fallback = `did not open (${reason}). Try more --frames or --periods; --log-level debug shows the driver's words.`;
  return new Failure(`${names} ${remedy ?? fallback}`);
}

function start(
  choice: Choice,
  routing: Routing,
  settings: AudioSettings,
  memory: Buffers,
  counters: Int32Array,
): void {
  const { frames = DEFAULTS.frames, periods = DEFAULTS.periods } = settings;
  const alsa = choice.output.host === 'ALSA';
  const direction = ({ id }: Device, channelCount: number): DirectionOptions => ({
    deviceId: id,
    channelCount,
    sampleRate: routing.rate,
    sampleFormat: FLOAT32,
    // Under JACK any fixed size adds a period. ALSA's buffer is one period more than the latency asked for.
    framesPerBuffer: alsa ? frames : 0,
    latencyFrames: frames * (periods - 1),
  });
  const inOptions = choice.input && direction(choice.input, routing.inputChannels);
  const outOptions = direction(choice.output, routing.outputChannels);
  loadNative().open(
    { inOptions, outOptions, periods },
    { input: memory.input, output: memory.output, counters },
  );
}

/**
 * Returns with the stream playing silence until the first `exchange`, at real-time priority if that is permitted. `createClient` makes
 * whatever owns the buffers, of CAPACITY_FRAMES each. Call `closeStream` afterwards, even if this throws.
 */
export function openStream<Client extends Buffers>(
  request: Request,
  counters: Int32Array,
  createClient: (routing: Routing) => Client,
): OpenStream<Client> {
  const native = loadNative();
  const { settings } = request;
  const [choice, devices] = findDevices(request);
  const { input, output } = choice;
  const asked =
    settings.rate === undefined ? [DEFAULTS.rate, output.rate, input?.rate ?? output.rate] : [settings.rate];
  const rates = [...new Set(output.host === 'ALSA' ? asked : [output.rate])];

  for (const rate of rates) {
    // `| 0` keeps these small integers for V8, as the rehearsal had them.
    const routing = route(
      choice,
      rate | 0,
      typeof settings.input === 'number' ? settings.input | 0 : undefined,
    );
    routing.findInput = output.host === 'ALSA' && settings.input === undefined;
    const client = createClient(routing);
    try {
      start(choice, routing, settings, client, counters);
    } catch (error) {
      if (rate !== rates.at(-1) && /sample rate/i.test(messageOf(error))) continue;
      throw explain(error, choice, rate);
    }
    const primed = native.prime();
    if (!primed) break;
    const frames = counters[COUNTER.periodFrames];
    const info: StreamInfo = {
      host: output.host,
      inputDevice: input?.name ?? 'built-in oscillator',
      outputDevice: output.name,
      inputChannels: Math.max(1, routing.inputChannels),
      outputChannels: routing.outputChannels,
      input: routing.input ?? null,
      rate,
      frames,
      latencyMs: (1000 * primed.latencyFrames) / rate,
      realtime: primed.realtime,
    };
    const known = { input: input && identify(input, devices), output: identify(output, devices) };
    return { client, info, known };
  }
  throw new Failure(`"${output.name}" opened but delivers no sound. Replug it, or try more --frames.`);
}

export function closeStream(): void {
  const native = loadNative();
  native.close();
  native.release();
}
