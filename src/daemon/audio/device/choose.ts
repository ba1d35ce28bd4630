/** Picks the devices to play through: by what the user asked for, and after that by what was picked before. */

import { Failure } from '../../../base/errors.js';
import type { Trouble } from '../../../base/trouble.js';
import type { AudioSettings } from '../settings.js';
import type { Side } from './cards.js';
import { byPreference, channelsOf, type Device, modelOf, plain } from './devices.js';
import { SINK_NAME } from './pipewire-devices.js';

export interface Choice {
  /** Absent when only output is wanted. */
  input: Device | undefined;
  output: Device;
  /** The outputs to try, in turn, if `output` does not open. Empty if it was named or has played. */
  spares: Device[];
  /** It plays the sink only for want of an interface, and takes one as soon as there is one. */
  provisional?: boolean;
}

/** What a device is known by once it has played. Plain data, so that it survives a restart in place. */
export interface Identity extends Pick<Device, 'host' | 'id' | 'name' | 'part' | 'kind' | 'place'> {
  /** The places of other cards of the same model that were there at the time, and so are not this one. */
  twins: string[];
  /** Under a server, the ports that it had. */
  ports?: string[];
}

export type Known = Record<Side, Identity | undefined>;

interface Options {
  outputOnly?: boolean;
  known?: Known | undefined;
}

function sameModel(devices: Device[], { host, id }: Identity | Device): Device[] {
  return devices.filter((other) => other.host === host && modelOf(other.id) === modelOf(id));
}

export function identify(device: Device, devices: Device[]): Identity {
  const { host, id, name, part, kind, place } = device;
  const places = sameModel(devices, device).map((other) => other.place);
  return {
    host,
    id,
    name,
    part,
    kind,
    place,
    twins: [...new Set(places)].filter((other) => other !== place),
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

function findAgain(devices: Device[], side: Side, identity: Identity): Device {
  const { host, name, part, kind, place, twins } = identity;
  const same = sameModel(devices, identity).filter(
    (each) => each.part === part && !twins.includes(each.place),
  );
  const able = same.filter((each) => channelsOf(each, side) > 0 && (host === 'ALSA' || !each.settling));
  const device = able.find((each) => each.place === place) ?? able.at(0);
  if (device) return device;
  if (host === 'ALSA') throw explain(same, { cause: 'gone', remedy: 'plug-back', name });
  const remedy = kind === 'usb' ? 'plug-or-server' : 'start-server';
  throw explain(same, { cause: 'server-gone', remedy, host, name });
}

/** The best match first. A monitor must be asked for as one, or an output's name would feed it to itself. */
function namedLike(devices: Device[], wanted: string): Device[] {
  const text = plain(wanted);
  const offered = devices.filter(({ kind }) => kind !== 'monitor' || text.includes('monitor'));
  const tests: ((device: Device) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ id }) => id === wanted,
    ({ name }) => plain(name) === text,
    ({ name, kind }) => kind !== 'sink' && plain(name).includes(text),
    ({ id, aliases }) => [id, ...aliases].some((alias) => plain(alias).includes(text)),
  ];
  return tests.flatMap((test) => offered.filter(test));
}

function findByName(devices: Device[], side: Side, wanted: string): Device {
  const named = namedLike(devices, wanted);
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

function isMicrophone({ kind }: Device): boolean {
  return kind === 'built-in' || kind === 'webcam' || kind === 'bluetooth';
}

function noCard(devices: Device[], side: Side): Failure {
  const cards = devices.filter(({ hidden, settling }) => !hidden || settling);
  return explain(cards, { cause: 'no-card', remedy: 'plug-interface', side });
}

/** With no device named at all, a microphone is left alone: it would hear the speakers, and howl. */
function findInput(devices: Device[], output: Device | undefined): Device {
  const all = candidates(devices, 'input', output);
  const interfaces = all.filter((each) => !isMicrophone(each));
  const device = output
    ? (all.find(({ id }) => id === output.id) ?? interfaces.at(0) ?? all.at(0))
    : interfaces.at(0);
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

function chooseAmong(devices: Device[], settings: AudioSettings, { outputOnly, known }: Options): Choice {
  const fixed = (side: Side): Device | undefined => {
    const identity = known?.[side];
    const wanted = settings[`${side}Device`] ?? settings.device;
    if (identity) return findAgain(devices, side, identity);
    return wanted === undefined ? undefined : findByName(devices, side, wanted);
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

/** Throws a Failure that says what is missing. It never puts another device in the place of a known one. */
export function chooseDevices(found: Device[], settings: AudioSettings, options: Options = {}): Choice {
  const devices = found.toSorted(byPreference);
  for (const isAlsa of [false, true]) {
    try {
      return chooseAmong(
        devices.filter(({ host }) => (host === 'ALSA') === isAlsa),
        settings,
        options,
      );
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }
  const isFree = namesNoDevice(settings) && !options.known && !options.outputOnly;
  if (
    isFree &&
    devices.some(({ fed }) => fed) &&
    !devices.some(({ settling, kind }) => settling && kind === 'usb')
  )
    return { ...chooseAmong(devices, { inputDevice: SINK_NAME }, {}), provisional: true };
  // Both hosts together give the better reason.
  return chooseAmong(devices, settings, options);
}
