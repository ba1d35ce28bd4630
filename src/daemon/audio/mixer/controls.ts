/** The volumes and switches between sallen and a device's sockets, under ALSA and under PipeWire. */

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { loadNative } from '../../native.js';
import type { Card } from '../device/cards.js';
import { READ_LIMIT_MS, type Volume } from '../device/pipewire-graph.js';

export interface MixerControl {
  /** The same at each reading, and no other control of the device has it. */
  key: string;
  name: string;
  /** For each channel. A switch is 0 or 1, and a menu counts its items from 0. */
  values: number[];
  /** For a volume: each channel's dB from `unity`, the value for 0 dB or the nearest, and the value for −30 dB. */
  scale?: { db: number[]; unity: number; faint: number };
  /** Resolves to false if it was refused, or if someone else has moved it away from `from`. */
  move(from: number[], to: number[]): Promise<boolean>;
}

type NativeControl = Omit<MixerControl, 'key' | 'move'> & { id: number; index: number };

const SILENT_DB = -90;

/** Empty if the card has gone, or may not be opened. */
export async function alsaControls({ number }: Card): Promise<MixerControl[]> {
  const native = loadNative();
  const controls = JSON.parse(await native.readMixer(number)) as NativeControl[] | null;
  return (controls ?? []).map(({ id, index, ...control }) => ({
    ...control,
    key: index > 0 ? `${control.name},${index}` : control.name,
    move: async (from, to) => (await native.moveControl(number, id, from, to)) === 'true',
  }));
}

/** The session manager stores a route's volume that is marked with `save`, as it does the desktop's own. */
function setVolume({ object, route }: Volume, props: object): Promise<boolean> {
  const change = route
    ? ['Route', JSON.stringify({ ...route, props, save: true })]
    : ['Props', JSON.stringify(props)];
  return promisify(execFile)('pw-cli', ['set-param', `${object}`, ...change], {
    timeout: READ_LIMIT_MS,
  }).then(
    () => true,
    () => false,
  );
}

/** The switch and the volume, whose values are whole dB. */
export function pipeWireControls(volume: Volume): [MixerControl, MixerControl] {
  const { node, channels, unity, mute } = volume;
  const db = channels.map((gain) => Math.max(SILENT_DB, Math.round(20 * Math.log10(gain / unity))));
  return [
    {
      ...{ key: `${node} mute`, name: "the desktop's mute", values: [Number(!mute)] },
      move: (_, [isOn]) => setVolume(volume, { mute: !isOn }),
    },
    {
      ...{
        key: `${node} volume`,
        name: "the desktop's volume",
        values: db,
        scale: { db, unity: 0, faint: -30 },
      },
      move: (_, to) => setVolume(volume, { channelVolumes: to.map((each) => unity * 10 ** (each / 20)) }),
    },
  ];
}
