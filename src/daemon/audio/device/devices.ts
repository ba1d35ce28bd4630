import type { StreamInfo } from '../../../control/pedal/audio-status.js';
import { Failure, messageOf } from '../../../base/errors.js';
import { loadNative, type NativeDevice } from '../../native.js';
import { listCards } from './cards.js';
import { isPipeWireListening, usesPipeWire } from './servers.js';

export interface Device {
  /** Holds until the next scan. */
  id: number;
  name: string;
  host: StreamInfo['host'];
  inputs: number;
  outputs: number;
  rate: number;
  /** A sound card, as opposed to another program or one of ALSA's plug-ins. */
  hardware: boolean;
  usb: boolean;
}

/** For comparing names. PipeWire puts spaces in the place of brackets and the like. */
export function plain(name: string): string {
  return name
    .toLowerCase()
    .replace(/[\s()[\]{}|*+?^$.\\]+/g, ' ')
    .trim();
}

export function cardNumberOf(name: string): number | undefined {
  const number = /hw:(\d+)/i.exec(name)?.[1];
  return number === undefined ? undefined : Number(number);
}

function scan(withAlsa: boolean, withServer: boolean): NativeDevice[] {
  const native = loadNative();
  try {
    return native.scan(withAlsa, withServer);
  } catch (error) {
    // It also happens when a card or a server goes in the middle of the scan.
    throw new Failure(`${messageOf(error)}. If that lasts, --log-level debug shows the driver's words.`);
  }
}

/** Leaves PortAudio ready to open one of them; `release` ends that. */
export function scanDevices(withAlsa: boolean): Device[] {
  const native = loadNative();
  const server = usesPipeWire() ? 'PipeWire' : 'JACK';
  const found = scan(withAlsa, server === 'JACK' || isPipeWireListening());
  const serverRate = native.serverRate();
  const physicalPorts = native.physicalPorts();
  const usbCards = listCards().filter(({ usb }) => usb);
  return found.map(({ id, name, hostAPIName, maxInputChannels, maxOutputChannels, defaultSampleRate }) => {
    const alsa = hostAPIName === 'ALSA';
    const number = cardNumberOf(name);
    return {
      id,
      name,
      host: alsa ? 'ALSA' : server,
      inputs: maxInputChannels,
      outputs: maxOutputChannels,
      rate: alsa || serverRate === 0 ? defaultSampleRate : serverRate,
      hardware: alsa ? number !== undefined : physicalPorts.some((port) => port.startsWith(`${name}:`)),
      usb: usbCards.some((card) => (alsa ? card.number === number : plain(name).includes(plain(card.name)))),
    };
  });
}

export function listDevices(): Device[] {
  try {
    return scanDevices(true);
  } finally {
    loadNative().release();
  }
}
