/** Picks the devices to play through: by what the user asked for, and after that by what was picked before. */

import { Failure } from '../../../base/errors.js';
import type { Trouble } from '../../../base/trouble.js';
import type { AudioSettings } from '../settings.js';
import type { Side } from './cards.js';
import { byPreference, channelsOf, type Device, isMicrophone, modelOf, plain } from './devices.js';
import { namedLike } from './names.js';
import { SINK_NAME } from './pipewire-devices.js';

export interface Choice {
  /** Absent when only output is wanted. */
  input: Device | undefined;
  output: Device;
  /** The outputs to try, in turn, if `output` does not open. Empty if it was named or has played. */
  spares: Device[];
  /** It plays the sink only for want of an interface, and takes one as soon as there is one. */
  provisional?: boolean;
  /** A device that had played has been swapped for another. */
  swapped?: boolean;
}

/** What a device is known by once it has played. Plain data, so that it survives a restart in place. */
export interface Identity extends Pick<Device, 'host' | 'id' | 'name' | 'part' | 'kind' | 'place'> {
  /** The other cards that were there at the time. None of them is this one, nor has been plugged in for it. */
  others: string[];
  /** Under a server, the ports that it had. */
  ports?: string[];
}

export type Known = Record<Side, Identity | undefined>;

interface ChooseOptions {
  outputOnly?: boolean;
  known?: Known | undefined;
  /** The ids of the cards that have been chosen on this host. */
  seen?: string[] | undefined;
}

/** The devices that a name means, under every host. */
type Lookup = (name: string) => Device[];

function sameModel(devices: Device[], { host, id }: Identity | Device): Device[] {
  return devices.filter((other) => other.host === host && modelOf(other.id) === modelOf(id));
}

function socketOf({ id, place }: Device): string {
  return `${modelOf(id)} at ${place}`;
}

export function identify(device: Device, devices: Device[]): Identity {
  const { host, id, name, part, kind, place } = device;
  const sockets = devices.filter(({ hardware }) => hardware).map(socketOf);
  return {
    host,
    id,
    name,
    part,
    kind,
    place,
    others: [...new Set(sockets)].filter((other) => other !== socketOf(device)),
    ports: Object.values(device.ports ?? {})
      .flat()
      .filter(Boolean),
  };
}

/** Why none of these devices can be used, if they tell. */
function explain(devices: Device[], otherwise: Trouble): Failure {
  const late = devices.find(({ settling }) => settling);
  const obstacle = devices.find(({ host, card }) => host === 'ALSA' && card?.obstacle)?.card?.obstacle;
  return new Failure(late ? { cause: 'settling', name: late.id } : (obstacle ?? otherwise));
}

function withoutOthers(devices: Device[], { others }: Identity): Device[] {
  return devices.filter((each) => !others.includes(socketOf(each)));
}

function findAgain(devices: Device[], side: Side, identity: Identity): Device {
  const { host, name, part, kind, place } = identity;
  const same = sameModel(withoutOthers(devices, identity), identity).filter((each) => each.part === part);
  const able = same.filter((each) => channelsOf(each, side) > 0 && (host === 'ALSA' || !each.settling));
  const device = able.find((each) => each.place === place) ?? able.at(0);
  if (device) return device;
  if (host === 'ALSA') throw explain(same, { cause: 'gone', remedy: 'plug-back', name });
  const remedy = kind === 'usb' ? 'plug-or-server' : 'start-server';
  throw explain(same, { cause: 'server-gone', remedy, host, name });
}

function findByName(devices: Device[], side: Side, wanted: string, lookUp: Lookup): Device {
  const named = lookUp(wanted).filter((each) => devices.includes(each));
  const isReady = ({ settling }: Device): boolean => !settling || /hw:/i.test(wanted);
  // One input of a split card stands for the card's output too.
  const wholes = named.flatMap(({ host, id }) =>
    devices.filter((each) => each.host === host && each.id === id && !each.part),
  );
  const device = [...named, ...wholes].find((each) => channelsOf(each, side) > 0 && isReady(each));
  if (device) return device;
  const byKernel = devices.filter(({ card }) => card && plain(wanted).includes(plain(card.name)));
  throw explain(
    named.length > 0 ? named : byKernel,
    named.length > 0
      ? { cause: 'no-side', remedy: 'other-device', name: named[0].name, side }
      : { cause: 'no-device', remedy: 'plug-named', name: wanted },
  );
}

/** What may serve a side that was not named, the best first. It stays on the other side's card if it can. */
function candidates(devices: Device[], side: Side, partner: Device | undefined): Device[] {
  const able = devices.filter((each) => channelsOf(each, side) > 0 && each.host === (partner ?? each).host);
  const own = able.filter(({ id, card }) => id === partner?.id || (card && card === partner?.card));
  // Who names one of ALSA's devices past a sound server needs the other side from ALSA too.
  const isPastServer = partner?.host === 'ALSA' && partner.hidden;
  const others = able.filter(
    ({ hardware, hidden, settling }) => hardware && (isPastServer || !(hidden || settling)),
  );
  const all = new Set([...own.filter((each) => each === partner), ...own, ...others]);
  return [...all].filter(({ id, hears }) => !partner || (id !== partner.hears && hears !== partner.id));
}

function noCard(devices: Device[], side: Side): Failure {
  const cards = devices.filter(({ hidden, settling }) => !hidden || settling);
  return explain(cards, { cause: 'no-card', remedy: 'plug-interface', side });
}

/** A microphone is left alone unless it is named as the input: it would hear the speakers, and howl. */
function findInput(devices: Device[], output: Device | undefined): Device {
  const all = candidates(devices, 'input', output);
  const device = all.find((each) => !isMicrophone(each));
  if (device) return device;
  if (all.length === 0) throw noCard(devices, 'input');
  const other = devices.some(({ kind }) => kind === 'sink') ? SINK_NAME : undefined;
  throw explain(
    devices.filter((each) => !isMicrophone(each) && (!each.hidden || each.settling)),
    { cause: 'only-microphone', remedy: 'interface-or-microphone', name: all[0].name, other },
  );
}

function findOutputs(devices: Device[], input: Device | undefined): Device[] {
  const all = candidates(devices, 'output', input);
  if (all.length === 0) throw noCard(devices, 'output');
  return all;
}

function chooseAmong(
  devices: Device[],
  settings: AudioSettings,
  { outputOnly, known }: ChooseOptions,
  lookUp: Lookup,
): Choice {
  const fixed = (side: Side): Device | undefined => {
    const identity = known?.[side];
    const wanted = settings[`${side}Device`] ?? settings.device;
    if (identity) return findAgain(devices, side, identity);
    return wanted === undefined ? undefined : findByName(devices, side, wanted, lookUp);
  };
  let input = outputOnly ? undefined : fixed('input');
  // `device` may name a guitar cable, a virtual source or the sink, which have no output to be named by it.
  const isOnlyInput =
    input &&
    !devices.some(
      ({ id, outputs, card, hears }) => id === input?.id && !hears && (outputs > 0 || card?.obstacle),
    );
  const named = isOnlyInput && !known && settings.outputDevice === undefined ? undefined : fixed('output');
  if (!outputOnly) input ??= findInput(devices, named);
  const [output, ...spares] = named ? [named] : findOutputs(devices, input);
  const names = { name: input?.name, other: output.name };
  if (input && input.host !== output.host)
    throw new Failure({
      cause: 'two-hosts',
      remedy: 'same-host',
      ...names,
      host: input.host,
      detail: output.host,
    });
  if (input?.hears === output.id) throw new Failure({ cause: 'loop', remedy: 'other-output', ...names });
  return { input, output, spares };
}

export function namesNoDevice({ device, inputDevice, outputDevice }: AudioSettings): boolean {
  return (device ?? inputDevice ?? outputDevice) === undefined;
}

/**
 * Where no device is named, one that has gone gives way to one that has been plugged in since. A card that was there
 * all along does not count: a loose cable must not move the sound to it.
 */
function afterSwap(devices: Device[], settings: AudioSettings, known: Known): Known | undefined {
  const isNamed = (side: Side): boolean => (settings[`${side}Device`] ?? settings.device) !== undefined;
  const successor = (side: Side): Identity | undefined => {
    const gone = known[side];
    if (!gone || isNamed(side)) return undefined;
    const fresh = withoutOthers(devices, gone).filter(({ host }) => host === gone.host);
    if (sameModel(fresh, gone).length > 0) return undefined;
    const device = candidates(fresh, side, undefined).find((each) => !isMicrophone(each));
    return device && identify(device, devices);
  };
  const [input, output] = [successor('input'), successor('output')];
  if (input) return { input, output: isNamed('output') ? known.output : undefined };
  return output && { input: known.input, output };
}

/** Throws a Failure that says what is missing. */
export function chooseDevices(found: Device[], settings: AudioSettings, options: ChooseOptions = {}): Choice {
  const devices = found.toSorted(byPreference);
  const known = options.known && afterSwap(devices, settings, options.known);
  if (known) return { ...chooseDevices(devices, settings, { ...options, known }), swapped: true };
  const lookUp: Lookup = (name) => namedLike(devices, name, options.seen ?? []);
  for (const isAlsa of [false, true]) {
    try {
      return chooseAmong(
        devices.filter(({ host }) => (host === 'ALSA') === isAlsa),
        settings,
        options,
        lookUp,
      );
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }
  const isFree =
    (settings.inputDevice ?? settings.device) === undefined && !options.known && !options.outputOnly;
  if (
    isFree &&
    devices.some(({ fed }) => fed) &&
    !devices.some(({ settling, kind }) => settling && kind === 'usb')
  )
    return {
      ...chooseAmong(devices, { ...settings, inputDevice: SINK_NAME }, {}, lookUp),
      provisional: true,
    };
  // Both hosts together give the better reason.
  return chooseAmong(devices, settings, options, lookUp);
}

/** Undefined where `chooseDevices` would say what is missing. */
export function tryChoosing(...given: Parameters<typeof chooseDevices>): Choice | undefined {
  try {
    return chooseDevices(...given);
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
