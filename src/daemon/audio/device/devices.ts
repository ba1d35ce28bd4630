/** What a device is, under any host. */

import type { StreamInfo } from '../../../control/pedal/audio-status.js';
import type { DeviceKind } from '../../../control/pedal/setup-status.js';
import type { Card, Side } from './cards.js';
import type { Volume } from './pipewire-graph.js';

/** How ALSA opens a device. */
export interface PcmAddress {
  /** As in hw:1,0. A plug-in has none. */
  hw?: string;
  /** PortAudio's number for each side that its probe listed. It holds until the next scan. */
  input?: number | undefined;
  output?: number | undefined;
}

/**
 * A card, a part of one, or something that is no card. All that belongs to one card has one `id`. A part is one
 * of ALSA's devices, or one of the nodes that PipeWire splits a card into.
 */
export interface Device {
  /** The same under every host and card number. A second card of one model ends in " #2". */
  id: string;
  name: string;
  /** More names that it answers to. */
  aliases: string[];
  /** Empty for the whole. */
  part: string;
  host: StreamInfo['host'];
  kind: DeviceKind;
  /** What can be opened now, so 0 on a side that is busy. */
  inputs: number;
  outputs: number;
  rate: number;
  /** It has sockets, or passes for a card. Nothing else is chosen without being named. */
  hardware: boolean;
  /** Tells two cards of one model apart. */
  place: string;
  card?: Card | undefined;
  pcm?: PcmAddress;
  /** Under a server, the port of each channel. A socket that the server does not offer leaves an empty name. */
  ports?: Record<Side, string[]>;
  /** Under PipeWire, the volumes on the way from its inputs, and to its first two outputs. */
  volumes?: Record<Side, Volume[]>;
  /** Another device stands for it in lists, so it is used only when named. */
  hidden?: boolean;
  /** PipeWire has not finished setting up its card. */
  settling?: boolean;
  /** The desktop's default output is on it. */
  isDefault?: boolean;
  /** For a monitor, the id of the output that it hears. A virtual source hears itself. */
  hears?: string;
  /** For the sink: a program is sending to it. */
  fed?: boolean;
}

/** For comparing names. PipeWire puts spaces in the place of brackets and the like. */
export function plain(name: string): string {
  return name
    .toLowerCase()
    .replace(/[\s()[\]{}|*+?^$.\\]+/g, ' ')
    .trim();
}

export function channelsOf(device: Device, side: Side): number {
  return side === 'input' ? device.inputs : device.outputs;
}

/** Its input is likely to be a microphone, which would hear the speakers. */
export function isMicrophone({ kind }: Device): boolean {
  return kind === 'built-in' || kind === 'webcam' || kind === 'bluetooth';
}

export function modelOf(id: string): string {
  return id.replace(/ #\d+$/, '');
}

/** Cards of one model are counted in the order of their sockets, which a restart does not change. */
export function idOf(card: Pick<Card, 'name' | 'place'>, cards: Pick<Card, 'name' | 'place'>[]): string {
  const twins = cards.filter(({ name }) => name === card.name);
  const count = twins.sort((a, b) => a.place.localeCompare(b.place)).indexOf(card) + 1;
  return count > 1 ? `${card.name} #${count}` : card.name;
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

const KINDS: DeviceKind[] = [
  'usb',
  'hat',
  'card',
  'built-in',
  'bluetooth',
  'hdmi',
  'webcam',
  'sink',
  'virtual',
];

/** Sorts the best first: a sound server, then an interface, then the desktop's default, then one with both sides. */
export function byPreference(a: Device, b: Device): number {
  const ranks = ({ hardware, host, kind, isDefault, inputs, outputs }: Device): number[] => [
    Number(!hardware),
    Number(host === 'ALSA'),
    kind === 'usb' ? 0 : kind === 'hat' ? 1 : isDefault ? 2 : 3,
    KINDS.includes(kind) ? KINDS.indexOf(kind) : KINDS.length,
    Number(inputs === 0 || outputs === 0),
    Number(!isDefault),
  ];
  const others = ranks(b);
  return (
    ranks(a)
      .map((rank, index) => rank - others[index])
      .find(Boolean) ?? 0
  );
}

/** One entry for each card, the best first, with the names of its parts as aliases. */
export function onceEach(devices: Device[]): Device[] {
  const shown = devices.filter(({ hidden }) => !hidden).sort(byPreference);
  return groupBy(shown, ({ host, id }) => `${host} ${id}`).map((parts) => {
    const [first] = parts;
    const family = devices.filter(({ id, hears }) => id === first.id || hears === first.id);
    const names = family.flatMap(({ name, id }) => [id, name]).filter((name) => name !== first.name);
    const count = (side: Side): number => parts.map((part) => channelsOf(part, side)).find(Boolean) ?? 0;
    return { ...first, aliases: [...new Set(names)], inputs: count('input'), outputs: count('output') };
  });
}
