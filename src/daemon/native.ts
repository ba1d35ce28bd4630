/** The addon that scripts/build-addon.js makes from naudiodon and native/. */

import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { codeOf, Failure, messageOf } from '../base/errors.js';
import type { InputCalls } from '../control/keys/reader.js';
import type { Processor } from '../dsp/load.js';
import { IS_PACKAGED } from './systemd/unit.js';

/** A device as naudiodon lists it. */
export interface NativeDevice {
  id: number;
  name: string;
  hostAPIName: string;
  maxInputChannels: number;
  maxOutputChannels: number;
  defaultSampleRate: number;
}

/** Another client's audio port under JACK or PipeWire. */
export interface ServerPort {
  name: string;
  alias: string;
  /** Under PipeWire, its object.serial. */
  serial: number;
  /** Sound comes out of it, so it can be an input of ours. */
  source: boolean;
  physical: boolean;
  connected: boolean;
}

/** Joins a channel of the stream, counted from 0, to a port. */
export interface PortLink {
  channel: number;
  port: string;
}

/** The periods and the output's buffer that ALSA granted. `inputFrames` is 0 without an input. */
export interface Granted {
  inputFrames: number;
  outputFrames: number;
  bufferFrames: number;
}

/** naudiodon's options for one direction, and three of the addon's own at the end. */
export interface DirectionOptions {
  deviceId: number;
  channelCount: number;
  sampleRate: number;
  sampleFormat: number;
  framesPerBuffer: number;
  latencyFrames: number;
  /** ALSA's name for a device, such as plughw:1,0. Unless it is empty, it replaces `deviceId`. */
  pcm: string;
  /** Empty on ALSA. */
  links: PortLink[];
}

export interface Native extends InputCalls {
  /**
   * Lists the devices afresh. Their ids hold until the next `scan` or `release`. No stream may be open.
   * A sound server is listed as one device, whose ports `serverPorts` gives.
   */
  scan(withAlsa: boolean, withServer: boolean, pipeWireProperties: string): NativeDevice[];
  release(): void;
  /** Any thread may ask, also while the stream plays. Empty after `release`. */
  serverPorts(): ServerPort[];
  /** The rate at which JACK or PipeWire really runs, or 0. */
  serverRate(): number;
  /** What the audio libraries have printed since the last call. */
  takeChatter(): string;

  /** Opens and starts the one stream. It holds on to `memory` until `close`, and returns nothing under a server. */
  open(
    options: { inOptions: DirectionOptions | undefined; outOptions: DirectionOptions; periods: number },
    memory: { input: Float32Array; output: Float32Array; counters: Int32Array },
  ): Granted | undefined;
  /** Hands back the last period and blocks for the next. Returns its frames, or 0 if the device is lost. */
  exchange(): number;
  /**
   * Resets the engine, and plays each period through it. `shared` is the threads' Shared. Returns 0 if the device was
   * lost, and else it was told to stop and has faded out.
   */
  play(processor: Processor, shared: object): number;
  /** Waits for a first period, then asks for real-time priority. Undefined if no period comes. */
  prime(): { realtime: boolean; latencyFrames: number } | undefined;
  /** The linked port whose going ended the stream, or nothing. */
  lostPort(): string;
  close(): void;

  /** Renames the ALSA sequencer clients that still have RtMidi's name, and lengthens their input queues. */
  claimMidiClients(name: string): void;

  /** Resolves to JSON: the controls of a card that can be written, or null. */
  readMixer(card: number): Promise<string>;
  /** Resolves to "true" if the control stood at `from`, and was set. */
  moveControl(card: number, id: number, from: number[], to: number[]): Promise<string>;

  sendDatagram(path: string, text: string): void;
  replaceProcess(command: string[], environment: string[]): never;
  /** Unlike `process.exit`, does not wait for a Worker that is stuck in a driver. */
  exitNow(status: number): never;
}

export function loadNative(): Native {
  const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
  try {
    return createRequire(import.meta.url)(inPackage('build/sallen.node')) as Native;
  } catch (error) {
    const cause =
      codeOf(error) === 'MODULE_NOT_FOUND' ? 'is not built' : `does not load (${messageOf(error)})`;
    const remedy = IS_PACKAGED
      ? 'Install the sallen package again.'
      : `Build it with: node ${inPackage('scripts/setup.js')}`;
    throw new Failure(`The audio addon ${cause}. ${remedy}`);
  }
}
