/** Gathers what the kernel, PortAudio and the sound server know, and makes one list of devices from it. */

import { isMainThread } from 'node:worker_threads';
import { Failure, messageOf } from '../../../base/errors.js';
import { loadNative, type NativeDevice, type ServerPort } from '../../native.js';
import { type AudioSettings, DEFAULTS } from '../settings.js';
import { alsaDevices } from './alsa-devices.js';
import { type Card, listCards } from './cards.js';
import type { Device } from './devices.js';
import { jackDevices } from './jack-devices.js';
import { pipeWireDevices } from './pipewire-devices.js';
import { fetchGraph, type GraphNode, readGraph } from './pipewire-graph.js';
import { isPipeWireListening, pipeWireProperties, preparePipeWire, usesPipeWire } from './servers.js';

export interface Server {
  host: 'JACK' | 'PipeWire';
  /** PortAudio's number for it. */
  index: number;
  rate: number;
  /** Under PipeWire, absent from a survey that only lists. */
  ports?: ServerPort[];
  /** PipeWire's graph, if it could be read. */
  nodes?: GraphNode[] | undefined;
}

/** Plain data, which crosses between threads. */
export interface Survey {
  cards: Card[];
  server?: Server | undefined;
  /** PortAudio's list of ALSA's devices, if it was asked for one. */
  probed?: NativeDevice[] | undefined;
}

let lastGraph: { ports: string; nodes: GraphNode[] } | undefined;

/** A daemon that waits looks several times a second, and the graph is the same for as long as its ports are. */
function graphWith(ports: ServerPort[], onRead?: () => void): GraphNode[] | undefined {
  const key = JSON.stringify(ports);
  if (lastGraph?.ports === key) return lastGraph.nodes;
  onRead?.();
  const nodes = readGraph();
  // Without the graph, half a card or a microphone could be taken for an interface.
  if (nodes === 'late') throw new Failure({ cause: 'slow-server', remedy: 'restart-wireplumber' });
  // A failure is not kept. Devices have other ids without the graph, so one that has played would stay lost.
  lastGraph = nodes && { ports: key, nodes };
  return nodes;
}

/**
 * Leaves PortAudio ready to open one of the devices; `release` ends that. PipeWire is asked for the frames
 * and the rate in `settings`. ALSA's probe opens every card for a moment.
 * `onRead` is called before PipeWire's graph is read, which may take long.
 */
export function scan(withAlsa: boolean, settings: AudioSettings, onRead?: () => void): Survey {
  const native = loadNative();
  const host = usesPipeWire() ? 'PipeWire' : 'JACK';
  if (isMainThread) preparePipeWire();
  // Before the probe: a card that came after it would look like one that it had dropped.
  const cards = listCards();
  let found: NativeDevice[];
  try {
    found = native.scan(withAlsa, host === 'JACK' || isPipeWireListening(), pipeWireProperties(settings));
  } catch (error) {
    // It also happens when a card or a server goes in the middle of the scan.
    throw new Failure({ cause: 'scan-failed', remedy: 'read-log', detail: messageOf(error) });
  }
  const probed = withAlsa ? found.filter(({ hostAPIName }) => hostAPIName === 'ALSA') : undefined;
  const standIn = found.find(({ hostAPIName }) => hostAPIName !== 'ALSA');
  if (!standIn) return { cards, probed };
  const rate = native.serverRate() || standIn.defaultSampleRate;
  const ports = native.serverPorts();
  const nodes = host === 'PipeWire' ? graphWith(ports, onRead) : undefined;
  return { cards, probed, server: { host, index: standIn.id, rate, ports, nodes } };
}

/** Scans, and lets go again. */
export function scanOnce(): Survey {
  try {
    return scan(true, {});
  } finally {
    loadNative().release();
  }
}

/** Brings the audio thread's last survey up to date without touching PortAudio or any card, so while it plays. */
export async function refresh({ probed, server }: Survey): Promise<Survey> {
  const nodes = usesPipeWire() && isPipeWireListening() ? await fetchGraph() : undefined;
  const cards = listCards();
  if (nodes)
    return {
      cards,
      probed,
      server: { host: 'PipeWire', index: 0, rate: server?.rate ?? DEFAULTS.rate, nodes },
    };
  const ports = loadNative().serverPorts();
  return { cards, probed, server: server && ports.length > 0 ? { ...server, ports } : server };
}

function serverDevices({ host, rate, ports, nodes }: Server, cards: Card[]): Device[] {
  if (!nodes) return jackDevices(ports ?? [], host, rate, cards);
  const names = ports && new Map(ports.map(({ serial, name }) => [serial, name]));
  return pipeWireDevices({
    nodes,
    rate,
    cards,
    nameOf: (serial) => (names ? names.get(serial) : `:${serial}`),
  });
}

/** A card that the server has is reached through the server, unless it is named as one of ALSA's devices. */
export function devicesOf({ cards, server, probed }: Survey): Device[] {
  const served = server ? serverDevices(server, cards) : [];
  const direct = alsaDevices(cards, probed).map((device) => ({
    ...device,
    hidden: served.some(({ card }) => card && card === device.card),
    settling: server?.host === 'PipeWire' && !!device.card?.fresh,
  }));
  return [...served, ...direct];
}
