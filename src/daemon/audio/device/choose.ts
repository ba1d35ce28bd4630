/** Picks the devices to play through: by what the user asked for, and after that by what was picked before. */

import { Failure } from '../../../base/errors.js';
import { listCards, obstacleTo } from './cards.js';
import { cardNumberOf, type Device, plain } from './devices.js';
import type { AudioSettings } from '../settings.js';

export interface Choice {
  /** Absent when only output is wanted. */
  input: Device | undefined;
  output: Device;
}

/** What a device is known by once it has played. Plain data, so that it survives a restart in place. */
export interface Identity {
  host: Device['host'];
  name: string;
  /** Other cards of the same model that were there at the time, and so are not this one. */
  twins: string[];
}

export type Known = { [Key in keyof Choice]: Identity | undefined };

type Side = 'input' | 'output';

const SEE_DEVICES = '"sallen devices" lists the names.';

/** "Scarlett: USB Audio (hw:1,0)" may return as "(hw:2,0)". */
function withoutCardNumber(name: string): string {
  return name.replace(/\((plug)?hw:\d+/, '(hw:');
}

export function identify({ host, name }: Device, devices: Device[]): Identity {
  const twins = devices
    .map((other) => other.name)
    .filter((other) => other !== name && withoutCardNumber(other) === withoutCardNumber(name));
  return { host, name, twins };
}

function channels(device: Device, side: Side): number {
  return side === 'input' ? device.inputs : device.outputs;
}

/** A sound server comes first, then USB, then a card that can serve both sides. */
function byPreference(a: Device, b: Device): number {
  const rank = ({ host, hardware, usb, inputs, outputs }: Device): number =>
    8 * Number(hardware) + 4 * Number(host !== 'ALSA') + 2 * Number(usb) + Number(inputs > 0 && outputs > 0);
  return rank(b) - rank(a);
}

/** A card that is busy or forbidden is missing from the devices, or is listed without that side. */
function explainAbsence(wanted: string | undefined, otherwise: string): Failure {
  const text = plain(wanted ?? '');
  const number = cardNumberOf(text);
  const cards = listCards().filter((card) => {
    const name = plain(card.name);
    return name.includes(text) || text.includes(name) || (text.startsWith('hw:') && card.number === number);
  });
  return new Failure(cards.map(obstacleTo).find(Boolean) ?? otherwise);
}

function findAgain(devices: Device[], side: Side, { host, name, twins }: Identity): Device {
  const same = devices.filter(
    (device) =>
      device.host === host &&
      channels(device, side) > 0 &&
      withoutCardNumber(device.name) === withoutCardNumber(name) &&
      !twins.includes(device.name),
  );
  const device = same.find((each) => each.name === name) ?? same.at(0);
  if (device) return device;
  if (host !== 'ALSA') throw new Failure(`${host} or its device "${name}" has gone. Start it again.`);
  throw explainAbsence(name, `"${name}" has gone. Plug it back in.`);
}

function findByName(devices: Device[], side: Side, wanted: string): Device {
  const text = plain(wanted);
  const named = devices.filter(({ name }) => plain(name).includes(text));
  const able = named.filter((device) => channels(device, side) > 0);
  const device = able.find(({ name }) => plain(name) === text) ?? able.at(0);
  if (device) return device;
  throw explainAbsence(
    wanted,
    named.length > 0
      ? `"${named[0].name}" has no ${side}. Name another device with --${side}-device. ${SEE_DEVICES}`
      : `No audio device is named like "${wanted}". Plug it in, or start its sound server. ${SEE_DEVICES}`,
  );
}

function findDefault(devices: Device[], side: Side, partner: Device | undefined): Device {
  const able = devices.filter((device) => channels(device, side) > 0);
  if (partner && able.includes(partner)) return partner;
  const device = able.find(({ hardware, host }) => hardware && host === (partner?.host ?? host));
  if (device) return device;
  throw explainAbsence(
    undefined,
    `There is no sound card with an ${side}. Plug in an interface, or start JACK.`,
  );
}

/** Throws a Failure that says what is missing. It never puts another device in the place of a known one. */
export function chooseDevices(
  found: Device[],
  settings: AudioSettings,
  { outputOnly = false, known }: { outputOnly?: boolean; known?: Known | undefined } = {},
): Choice {
  const devices = found.toSorted(byPreference);
  const find = (side: Side, partner?: Device): Device => {
    const identity = known?.[side];
    const wanted = settings[`${side}Device`] ?? settings.device;
    if (identity) return findAgain(devices, side, identity);
    return wanted === undefined ? findDefault(devices, side, partner) : findByName(devices, side, wanted);
  };
  if (outputOnly) return { input: undefined, output: find('output') };

  // The side that was named leads, and the other stays on the same device if it can.
  const leader = settings.outputDevice === undefined ? undefined : find('output');
  const input = find('input', leader);
  const output = leader ?? find('output', input);
  if (input.host === output.host) return { input, output };
  throw new Failure(
    `"${input.name}" is under ${input.host} and "${output.name}" under ${output.host}. ` +
      `Choose an input and an output under the same one. ${SEE_DEVICES}`,
  );
}
