/** PipeWire's devices. It may split a card into many nodes, which are put together again by their properties. */

import type { DeviceKind } from '../../../control/pedal/setup-status.js';
import type { Card, Side } from './cards.js';
import { type Device, groupBy, idOf } from './devices.js';
import { clientOf } from './jack-devices.js';
import { kindOf, traitsOf } from './kinds.js';
import { type GraphNode, isVirtualSource, type Volume } from './pipewire-graph.js';

export const SINK_NAME = 'sallen';
/** The property that marks a node as the stream or the sink of one sallen process. */
export const OWNER = 'sallen.process';

export interface PipeWireView {
  nodes: GraphNode[];
  rate: number;
  cards: Card[];
  /** A port's name in PipeWire's JACK library, or undefined if that has not heard of it yet. */
  nameOf(serial: number): string | undefined;
}

/** The first of these properties that the node has. */
function text({ properties }: GraphNode, ...keys: string[]): string {
  return String(keys.map((key) => properties[key]).find((value) => value !== undefined) ?? '');
}

/** Whether the node is the stream or the sink of this process. */
export function isOurs(node: GraphNode): boolean {
  return text(node, OWNER) === `${process.pid}`;
}

/** As PipeWire's JACK library names a client. */
function titleOf(node: GraphNode): string {
  const title = text(node, 'node.description', 'node.nick', 'node.name');
  const program = text(node, 'application.name');
  return program && program !== title ? `${program}/${title}` : title;
}

function serialsOf(node: GraphNode, side: Side): number[] {
  return side === 'input' ? node.sources : node.sinks;
}

/**
 * The channels of the card that a split node stands for, counted from 0. PipeWire 1.4 splits a card itself
 * and names them "[AUX2,AUX3]". Before that ALSA did, through a device such as "mono_in:CARD,0,2".
 */
function cardChannelsOf(node: GraphNode): number[] | undefined {
  const split =
    text(node, 'api.alsa.split.position') || /^\w+:[^,]+,\d+,(.+)/.exec(text(node, 'api.alsa.path'))?.[1];
  return split?.match(/\d+/g)?.map(Number);
}

/** The ports in the order of the sockets. Nodes that do not say where they belong follow, the likeliest first. */
function inSocketOrder(nodes: GraphNode[], side: Side): (number | undefined)[] {
  const priority = (node: GraphNode): number =>
    Number(text(node, 'priority.session')) + 1e6 * Number(node.isDefaultSink);
  const sockets: (number | undefined)[] = [];
  const others: number[] = [];
  // Where nodes overlap, one that has both channels keeps them in step.
  const width = (node: GraphNode): number => cardChannelsOf(node)?.length ?? 0;
  for (const node of nodes.toSorted((a, b) => width(b) - width(a) || priority(b) - priority(a))) {
    const serials = serialsOf(node, side);
    const channels = cardChannelsOf(node);
    if (channels?.length === serials.length)
      serials.forEach((serial, n) => (sockets[channels[n]] ??= serial));
    else others.push(...serials);
  }
  // The first output is where the sound goes, so it must exist.
  return [...(side === 'input' ? Array.from(sockets) : sockets.filter(Boolean)), ...others];
}

function cardKeyOf(node: GraphNode): string {
  if (!text(node, 'media.class').startsWith('Audio/')) return '';
  return text(node, 'device.id', 'api.alsa.pcm.card', 'alsa.card', 'device.bus-path');
}

function kindOfNodes(nodes: GraphNode[], card: Card | undefined): DeviceKind {
  const [node] = nodes;
  const kernel = card && traitsOf(card);
  const names = ['alsa.driver_name', 'alsa.card_name', 'api.alsa.card.name'].map((key) => text(node, key));
  const kind = kindOf({
    bus: text(node, 'device.bus') || (kernel?.bus ?? ''),
    driver: [...names, kernel?.driver].join(' '),
    place: kernel?.place || text(node, 'device.bus-path'),
    formFactor: text(node, 'device.form-factor', 'device.form_factor') || (kernel?.formFactor ?? ''),
    onRaspberryPi: kernel?.onRaspberryPi ?? false,
  });
  return nodes.every((each) => text(each, 'api.alsa.path').startsWith('hdmi:')) ? 'hdmi' : kind;
}

function withPorts(
  view: PipeWireView,
  input: (number | undefined)[],
  output: (number | undefined)[],
): DevicePorts {
  const named = (serial: number | undefined): string => (serial !== undefined && view.nameOf(serial)) || '';
  const ports = { input: input.map(named), output: output.map(named) };
  const volumesOf = (side: Side, serials: (number | undefined)[]): Volume[] =>
    view.nodes
      .filter((node) => serialsOf(node, side).some((serial) => serials.includes(serial)))
      .flatMap(({ volume }) => volume ?? []);
  const volumes = { input: volumesOf('input', input), output: volumesOf('output', output.slice(0, 2)) };
  return { host: 'PipeWire', rate: view.rate, inputs: input.length, outputs: output.length, ports, volumes };
}

type DevicePorts = Pick<Device, 'host' | 'rate' | 'inputs' | 'outputs' | 'ports' | 'volumes'>;
type DeviceIdentity = Pick<Device, 'id' | 'kind' | 'hardware' | 'place' | 'card' | 'settling'>;

/** Nodes of one title, which is what programs that use JACK see as one client. */
function fromNodes(view: PipeWireView, nodes: GraphNode[], owner: DeviceIdentity): Device {
  const [input, output] = [nodes.flatMap(({ sources }) => sources), nodes.flatMap(({ sinks }) => sinks)];
  const clients = [...input, ...output].map((serial) => clientOf(view.nameOf(serial) ?? ''));
  return {
    ...owner,
    ...withPorts(view, input, output),
    name: titleOf(nodes[0]),
    aliases: [...new Set([...clients, ...nodes.map((node) => text(node, 'node.name'))])],
    part: '',
    isDefault: nodes.some(({ isDefaultSink }) => isDefaultSink),
  };
}

function monitorsOf(view: PipeWireView, nodes: GraphNode[], heard: Device): Device[] {
  const outputs = nodes.filter(
    (node) => node.monitors.length > 0 && /^Audio\/Sink$/.test(text(node, 'media.class')),
  );
  return outputs.map((node) => {
    const name = `Monitor of ${titleOf(node)}`;
    return {
      ...withPorts(view, node.monitors, []),
      ...{ id: name, name, part: '', place: heard.place, hardware: false, hears: heard.id },
      aliases: [`${text(node, 'node.name')}.monitor`, `Monitor of ${heard.name}`],
      kind: 'monitor',
      hidden: heard.kind !== 'virtual',
    };
  });
}

/** PipeWire adds a card's nodes one by one. Half a card would send the sound to another card's output. */
function isSettling(card: Card | undefined, { ports }: DevicePorts): boolean {
  const lacks = (side: Side): boolean => {
    const expected = Math.min(2, Math.max(0, ...(card?.channels[side] ?? [])));
    return (ports?.[side].slice(0, 2).filter(Boolean).length ?? 0) < expected;
  };
  return !!card?.fresh && (lacks('input') || lacks('output'));
}

function cardsOf(view: PipeWireView, all: GraphNode[]): Device[] {
  const groups = groupBy(all, cardKeyOf).map((nodes) => {
    const [node] = nodes;
    const number = text(node, 'api.alsa.card', 'api.alsa.pcm.card', 'alsa.card');
    const card = view.cards.find((each) => `${each.number}` === number);
    const title = text(node, 'device.description', 'alsa.card_name', 'api.alsa.card.name') || titleOf(node);
    const name = card?.name ?? (text(node, 'api.alsa.card.name', 'alsa.card_name') || title);
    return { nodes, card, title, name, place: card?.place ?? text(node, 'device.bus-path', 'device.name') };
  });
  return groups.flatMap((group) => {
    const { nodes, card, title, place } = group;
    const id = card ? idOf(card, view.cards) : idOf(group, groups);
    // Where PipeWire splits a card itself, the node that has all the channels is for its own use.
    const offered = nodes.filter((node) => !text(node, 'media.class').endsWith('/Internal'));
    const shape = withPorts(view, inSocketOrder(offered, 'input'), inSocketOrder(offered, 'output'));
    const kind = kindOfNodes(nodes, card);
    const owner = { id, kind, hardware: true, place, card, settling: isSettling(card, shape) };
    const isShared = groups.some((other) => other !== group && other.title === title);
    const whole: Device = {
      ...owner,
      ...shape,
      name: !isShared ? title : id.startsWith(title) ? id : `${title} (${id})`,
      aliases: [text(nodes[0], 'api.alsa.card.longname'), text(nodes[0], 'device.name')],
      part: '',
      isDefault: nodes.some(({ isDefaultSink }) => isDefaultSink),
    };
    const parts = groupBy(nodes, titleOf).map((same) => ({
      ...fromNodes(view, same, owner),
      part: titleOf(same[0]),
      hidden: true,
    }));
    return [whole, ...parts, ...monitorsOf(view, nodes, whole)];
  });
}

function othersOf(view: PipeWireView, all: GraphNode[]): Device[] {
  return groupBy(all, titleOf).flatMap((nodes) => {
    const has = (test: (node: GraphNode) => unknown): boolean => nodes.some(test);
    const hearsItself = has(({ properties }) => isVirtualSource(properties));
    const hardware =
      !hearsItself && has(({ properties }) => properties['port.physical'] && !properties['node.virtual']);
    const isStream = !has((node) => text(node, 'media.class').startsWith('Audio/'));
    const stated = kindOfNodes(nodes, undefined);
    // A null sink has physical ports too.
    const hasSockets = hardware && (stated !== 'card' || has(({ sources }) => sources.length));
    const kind = hasSockets ? stated : isStream ? 'program' : 'virtual';
    // The stream of a sallen that runs has the sink's name, and must not be listed as a part of it.
    const hidden = has((node) => text(node, OWNER));
    const device = {
      ...fromNodes(view, nodes, { id: titleOf(nodes[0]), kind, hardware, place: '' }),
      hidden,
    };
    return hearsItself ? [{ ...device, hears: device.id }] : [device, ...monitorsOf(view, nodes, device)];
  });
}

/** It is offered also while this process has not made it. It then has no ports. */
function sinkOf(view: PipeWireView, node: GraphNode | undefined): Device {
  return {
    ...withPorts(view, node?.monitors ?? [], []),
    ...{ id: SINK_NAME, name: SINK_NAME, aliases: [], part: '', place: '', hardware: false },
    kind: 'sink',
    inputs: 2,
    fed: node?.fed ?? false,
  };
}

export function pipeWireDevices(view: PipeWireView): Device[] {
  const isKnown = (serial: number): boolean => view.nameOf(serial) !== undefined;
  const known = view.nodes.filter(({ sources, sinks, monitors }) =>
    [...sources, ...sinks, ...monitors].every(isKnown),
  );
  const isSink = (node: GraphNode): boolean => text(node, OWNER) !== '' && node.monitors.length > 0;
  const isPlumbing = (node: GraphNode): boolean => /^Stream\/.*\/Internal$/.test(text(node, 'media.class'));
  const nodes = known.filter((node) => !isOurs(node) && !isSink(node) && !isPlumbing(node));
  return [
    ...cardsOf(view, nodes.filter(cardKeyOf)),
    sinkOf(view, known.filter(isSink).find(isOurs)),
    ...othersOf(
      view,
      nodes.filter((node) => !cardKeyOf(node)),
    ),
  ];
}
