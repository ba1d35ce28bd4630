/** Parameters, OSC addresses, the default CC map and preset numbers, measured on a daemon with no settings. */

import type { Value } from '../../control/osc/wire.js';
import { createUser, launch, tagsOf, type Daemon } from '../build.js';
import { keyed, type Json, type JsonObject } from '../compare.js';

interface QueryNode {
  FULL_PATH: string;
  ACCESS: number;
  CONTENTS?: Record<string, QueryNode>;
  TYPE?: string;
  RANGE?: ({ MIN?: number; MAX?: number; VALS?: Json[] } | null)[];
  CLIPMODE?: string[];
  UNIT?: (string | null)[];
}

type Values = Record<string, number>;

const [READ, WRITE] = [1, 2];
const POSITIONS = [0, 0.125, 0.25, 0.5, 0.75, 1];
export const CC_VALUES = [0, 32, 96, 127];
const SYMBOLS = { p: 0.25, g: 2, omega: 3000, k: 1.75 };
const MAX_CHOICES = 64;

/** Messages whose meaning the OSCQuery tree does not give: those of stock layouts, and of buttons. */
const MESSAGES: [string, ...Value[]][] = [
  ...[1, 2, 3, 4, 5].flatMap((n): [string, number][] => [
    [`/1/fader${n}`, 0.25],
    [`/fader${n}`, 0.75],
  ]),
  ['/3/xy', 0.25, 0.75],
  ['/xy1', 0.25, 0.75],
  ['/sallen/xy', 0.25, 0.75],
  ['/3/xy/x', 0.25],
  ['/3/xy/y', 0.25],
  ['/1/toggle1', 1],
  ['/sallen/bypass/toggle', 1],
  ['/sallen/sync/toggle', 1],
  ['/sallen/mute/toggle', 1],
  ['/sallen/pedal', 0.25],
  ['/sallen/cutoff', '1.2k'],
  ['/sallen/{env,lfo}/depth', 2],
  ...Object.entries(SYMBOLS).flatMap(([name, value]): [string, number][] => [
    [`/sallen/${name}`, value],
    [`/sallen/${name}/norm`, 0.75],
  ]),
];

/** In order, since next and previous start from the one before. */
const RECALLS: [string, Value][] = [
  ['/sallen/preset', 3],
  ['/sallen/preset/next', 1],
  ['/sallen/preset', 'Auto Wah'],
  ['/sallen/preset/previous', 1],
  ['/sallen/preset/7', 1],
  ['/2/push5', 1],
];

const addressOf = (parameter: string) => `/sallen/${parameter.replaceAll('.', '/')}`;

function flatten(node: QueryNode): QueryNode[] {
  return [node, ...Object.values(node.CONTENTS ?? {}).flatMap(flatten)];
}

/** What a parameter reads after each of these has been sent to an address. */
async function readBack(daemon: Daemon, name: string, address: string, sent: number[]): Promise<number[]> {
  const read = [];
  for (const value of sent) {
    await daemon.osc.play(address, value);
    read.push((await daemon.parameters())[name]);
  }
  return read;
}

/** The names of a choice's values. The labels of a number are not held. */
async function readChoices(daemon: Daemon, name: string, count: number): Promise<JsonObject> {
  const choices: JsonObject = {};
  for (let index = 0; index < Math.min(count, MAX_CHOICES); index++) {
    await daemon.osc.play(addressOf(name), index);
    const [label] = (await daemon.call<{ VALUE: string[] }>(`${addressOf(name)}/text?VALUE`)).VALUE;
    await daemon.call('/api/parameters', { [name]: index === 0 ? 1 : 0 });
    const { parameters } = await daemon.call<{ parameters: Values }>('/api/parameters', { [name]: label });
    choices[label] = parameters[name];
  }
  return choices;
}

async function probeParameter(daemon: Daemon, name: string, initial: number): Promise<JsonObject> {
  const address = addressOf(name);
  const [min, max] = await readBack(daemon, name, address, [-1e9, 1e9]);
  if ((await daemon.call(address)).TYPE !== 'i')
    return { default: initial, min, max, curve: await readBack(daemon, name, `${address}/norm`, POSITIONS) };
  // A choice may be appended, so neither its maximum nor its places on a fader are held.
  const places = Array.from({ length: max + 1 }, (_, index) => index / max);
  const chosen = await readBack(daemon, name, `${address}/norm`, places);
  const evenlySpread = chosen.every((value, index) => value === index);
  return { default: initial, min, choices: await readChoices(daemon, name, max + 1), evenlySpread };
}

/** Whether a recall sets the parameter, or leaves it as it is. */
async function isInPresets(daemon: Daemon, name: string): Promise<boolean> {
  const afterRecall = async (value: number) => {
    await daemon.call('/api/parameters', { [name]: value });
    await daemon.call('/api/presets/recall', { name: 1 });
    return (await daemon.parameters())[name];
  };
  return (await afterRecall(-1e9)) === (await afterRecall(1e9));
}

export async function probeParameters(root: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root));
  const parameters: JsonObject = {};
  for (const [name, initial] of Object.entries(await daemon.parameters())) {
    const inPresets = await isInPresets(daemon, name);
    parameters[name] = { ...(await probeParameter(daemon, name, initial)), inPresets };
  }
  return parameters;
}

async function describeAddress(daemon: Daemon, node: QueryNode): Promise<JsonObject> {
  const { FULL_PATH: address, ACCESS, TYPE: type, RANGE, CLIPMODE: clipMode, UNIT: unit } = node;
  const described: JsonObject = { type, clipMode, unit };
  if (ACCESS & WRITE) described.writable = true;
  if (ACCESS & READ) {
    const answer = await daemon.osc.play(address);
    described.answers = answer && tagsOf(answer);
  }
  // A list of choices may grow, and with it the maximum of an integer.
  described.range = RANGE?.map(
    (range) =>
      range && {
        min: range.MIN,
        max: type === 'i' ? undefined : range.MAX,
        values: range.VALS && keyed(range.VALS, (value, index) => [index, value]),
      },
  );
  return described;
}

/** The parameters that `act` moves away from their defaults, and where to. */
async function effectOf(daemon: Daemon, initial: Values, act: () => Promise<unknown>): Promise<Values> {
  await daemon.call('/api/parameters', initial);
  const before = await daemon.parameters();
  await act();
  const after = Object.entries(await daemon.parameters());
  return Object.fromEntries(after.filter(([name, value]) => value !== before[name]));
}

export async function probeOsc(root: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root));
  const initial = await daemon.parameters();
  const [addresses, effects, recalls]: JsonObject[] = [{}, {}, {}];
  await daemon.osc.play('/sallen/note', 57.5);
  const { note } = await daemon.status();
  for (const node of flatten(await daemon.call<QueryNode>('/sallen')))
    if (node.TYPE) addresses[node.FULL_PATH] = await describeAddress(daemon, node);
  for (const sent of MESSAGES)
    effects[sent.join(' ')] = await effectOf(daemon, initial, () => daemon.osc.play(...sent));
  for (const sent of RECALLS) {
    await daemon.osc.play(...sent);
    recalls[sent.join(' ')] = (await daemon.status()).preset?.number;
  }
  const { EXTENSIONS: extensions, OSC_TRANSPORT: transport } = await daemon.call('/?HOST_INFO');
  const offered = Object.entries(extensions as JsonObject).filter(([, on]) => on);
  return { addresses, effects, recalls, note, transport, extensions: Object.fromEntries(offered) };
}

/** Each parameter's values in `readings`, or false if it stayed where it was. */
export function findMoves(before: Values, readings: Values[]): JsonObject {
  return keyed(Object.keys(before), (name) => {
    const values = readings.map((reading) => reading[name]);
    return [name, values.some((value) => value !== before[name]) && values];
  });
}

/**
 * A host may have no MIDI, so each CC's target is played by OSC. What is held is the effect on every
 * parameter, and not the target's name. midi.test.ts holds real MIDI messages to the same recording.
 */
export async function probeDefaultMap(root: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root));
  const { mappings, parameters: initial } = await daemon.status();
  const map: JsonObject = {};
  for (const { from, to, range = null, travel = null, channel = null } of mappings) {
    await daemon.call('/api/parameters', initial);
    const before = await daemon.parameters();
    const readings: Values[] = [];
    for (const value of CC_VALUES) {
      await daemon.osc.play(`${addressOf(to)}/norm`, value / 127);
      readings.push(await daemon.parameters());
    }
    map[from] = { range, travel, channel, moves: findMoves(before, readings) };
  }
  return map;
}

/** A factory preset's sound may be corrected, so only its number is held, and the numbers left to the user. */
export async function probePresets(root: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root));
  const factory = keyed((await daemon.status()).presets, ({ number, name }) => [number, name]);
  const saved: JsonObject = {};
  for (const name of ['first', 'second', 'Auto Wah'])
    saved[name] = (await daemon.call('/api/presets/save', { name })).number;
  return { factory, saved };
}
