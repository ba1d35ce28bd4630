/** PipeWire's nodes with their properties, which its JACK library does not pass on. `pw-dump` prints them. */

import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { codeOf } from '../../../base/errors.js';

export type Properties = Partial<Record<string, string | number | boolean>>;

/** As much of one of pw-dump's objects as is read here. */
interface Dumped {
  id: number;
  type?: string;
  info?: {
    props?: Properties;
    'input-node-id'?: number;
    params?: { Props?: Levels[]; Route?: CardRoute[] };
  } | null;
  metadata?: { key: string; value?: { name?: string } }[];
}

interface Levels {
  channelVolumes?: number[];
  volumeBase?: number;
  mute?: boolean;
}

interface CardRoute {
  index: number;
  device: number;
  props?: Levels;
  /** A count, then keys and values in turn. */
  info?: unknown[];
}

/** A card's volume belongs to one of its routes, and that of any other node to the node. */
export interface Volume {
  node: string;
  /** The id of the card or the node. */
  object: number;
  route: Pick<CardRoute, 'index' | 'device'> | undefined;
  /** Linear gains, and the one at which the card neither raises nor lowers the sound. */
  channels: number[];
  unity: number;
  mute: boolean;
  /** PipeWire does it with the card's own controls. */
  setsVolume: boolean;
  setsMute: boolean;
}

export interface GraphNode {
  /** The node's own, over those of its card. */
  properties: Properties;
  /** The serial numbers of its audio ports, in the order of its channels. */
  sources: number[];
  sinks: number[];
  monitors: number[];
  /** Something is linked to its sinks. */
  fed: boolean;
  isDefaultSink: boolean;
  volume?: Volume | undefined;
}

/** A null sink that is offered as an input. It gives its sound through ports that are marked as monitors. */
export function isVirtualSource({ 'media.class': kind, 'factory.name': factory }: Properties): boolean {
  return (
    kind === 'Audio/Source/Virtual' || (kind === 'Audio/Duplex' && factory === 'support.null-audio-sink')
  );
}

/** A busy session manager keeps pw-dump waiting. */
export const READ_LIMIT_MS = 30_000;
const OPTIONS = { encoding: 'utf8', timeout: 5000, killSignal: 'SIGKILL', maxBuffer: 2 ** 26 } as const;

/** A change during the dump is printed as one more array, in which an object that has gone has no `info`. */
function objectsIn(text: string): Dumped[] {
  const arrays = text.split(/(?<=^\])\s+/m).filter((part) => part.trim() !== '');
  const objects = arrays.flatMap((part) => JSON.parse(part) as Dumped[]);
  return [...new Map(objects.map((object) => [object.id, object])).values()];
}

function volumeOf(node: Dumped, card: Dumped | undefined): Volume | undefined {
  const own = node.info?.props ?? {};
  const route = card?.info?.params?.Route?.find(({ device }) => device === own['card.profile.device']);
  const levels = route?.props ?? node.info?.params?.Props?.find((each) => each.channelVolumes);
  if (!levels?.channelVolumes?.length) return undefined;
  const says = (key: string): boolean => route?.info?.[route.info.indexOf(key) + 1] === 'true';
  return {
    node: `${own['node.name']}`,
    object: (route && card ? card : node).id,
    route: route && { index: route.index, device: route.device },
    channels: levels.channelVolumes,
    unity: Math.min(1, levels.volumeBase || 1),
    mute: levels.mute ?? false,
    setsVolume: says('route.hw-volume'),
    setsMute: says('route.hw-mute'),
  };
}

/** The nodes that have audio ports. Undefined if the text is no dump. */
export function parseGraph(text: string): GraphNode[] | undefined {
  let objects: Dumped[];
  try {
    objects = objectsIn(text);
  } catch {
    return undefined;
  }
  if (objects.length === 0) return undefined;
  const all = (type: string): Dumped[] =>
    objects.filter((each) => each.type === `PipeWire:Interface:${type}`);
  const propertiesOf = (object?: Dumped): Properties => object?.info?.props ?? {};
  const [devices, links] = [all('Device'), all('Link')];
  const ports = all('Port')
    .map(propertiesOf)
    .filter((port) => `${port['format.dsp']}`.endsWith('audio'))
    .sort((a, b) => Number(a['port.id']) - Number(b['port.id']));
  const settings = all('Metadata').flatMap(({ metadata }) => metadata ?? []);
  const defaultSink = settings.find(({ key }) => key === 'default.audio.sink')?.value?.name;

  const nodes = all('Node').map((node): GraphNode => {
    const own = propertiesOf(node);
    const card = devices.find(({ id }) => id === own['device.id']);
    const mine = ports.filter((port) => port['node.id'] === node.id);
    const isMonitor = (port: Properties): boolean => !!port['port.monitor'] && !isVirtualSource(own);
    const serials = (direction: string, monitor: boolean): number[] =>
      mine
        .filter((port) => port['port.direction'] === direction && isMonitor(port) === monitor)
        .map((port) => Number(port['object.serial']));
    return {
      properties: {
        ...propertiesOf(card),
        'port.physical': mine.some((port) => port['port.physical']),
        ...own,
      },
      sources: serials('out', false),
      sinks: serials('in', false),
      monitors: serials('out', true),
      fed: links.some(({ info }) => info?.['input-node-id'] === node.id),
      isDefaultSink: defaultSink !== undefined && own['node.name'] === defaultSink,
      volume: volumeOf(node, card),
    };
  });
  return nodes.filter(({ sources, sinks, monitors }) => sources.length + sinks.length + monitors.length > 0);
}

/** Blocks. Undefined if pw-dump is missing or fails. It is `late` while the session manager probes a large card. */
export function readGraph(): GraphNode[] | 'late' | undefined {
  const { status, stdout, error } = spawnSync('pw-dump', ['--no-colors'], {
    ...OPTIONS,
    timeout: READ_LIMIT_MS,
  });
  if (codeOf(error) === 'ETIMEDOUT') return 'late';
  return status === 0 ? parseGraph(stdout) : undefined;
}

/** For the main thread. Undefined if pw-dump is missing, fails or is late. */
export function fetchGraph(): Promise<GraphNode[] | undefined> {
  return promisify(execFile)('pw-dump', ['--no-colors'], OPTIONS).then(
    ({ stdout }) => parseGraph(stdout),
    () => undefined,
  );
}
