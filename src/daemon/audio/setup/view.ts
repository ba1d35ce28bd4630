/** The list of devices and buffers that a chooser offers. */

import { explain } from '../../../base/trouble.js';
import type { AudioSetupView, OfferedDevice } from '../../../control/pedal/setup-status.js';
import type { Side } from '../device/cards.js';
import { type Device, isMicrophone, onceEach } from '../device/devices.js';
import type { Opening } from '../device/stream.js';
import { DEFAULTS } from '../settings.js';

const FRAMES = [32, 64, 128, 256, 512, 1024];

export function offerDevices(devices: Device[], opening: Opening | undefined): OfferedDevice[] {
  const plays = ({ host, id }: Device, side: Side): boolean =>
    opening?.pair.host === host && opening.pair[side] === id;
  // ALSA's plug-ins are for experts, and the command takes their names.
  const offered = onceEach(devices).filter((device) => device.kind !== 'plug-in' || plays(device, 'output'));
  return offered.map((device) => {
    const { id, name, host, kind, inputs, outputs, card } = device;
    const isBlocked = host === 'ALSA' && (inputs === 0 || outputs === 0);
    const trouble = (isBlocked && card?.obstacle) || null;
    return {
      ...{ id, name: host === 'ALSA' ? id : name, host, kind, inputs, outputs },
      microphone: inputs > 0 && isMicrophone(device),
      unavailable: trouble && explain(trouble),
      trouble,
      playing: { input: plays(device, 'input'), output: plays(device, 'output') },
    };
  });
}

export function offerBuffers(
  opening: Opening | undefined,
  periods: number = DEFAULTS.periods,
): AudioSetupView['buffers'] {
  if (opening?.info.host === 'JACK') return [];
  const rate = opening?.info.rate ?? DEFAULTS.rate;
  // PipeWire takes one period on the way in, and one on the way out.
  const count = opening?.info.host === 'PipeWire' ? 2 : periods;
  return FRAMES.map((frames) => ({ frames, latencyMs: (1000 * frames * count) / rate }));
}
