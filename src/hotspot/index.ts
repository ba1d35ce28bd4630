/** What `sallen hotspot` does. */

import { hostname } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../base/errors.js';
import { requireAddresses } from './addresses.js';
import { cutOn, describeCut } from './cut.js';
import { activateHotspot, deleteProfile, knownNetworks, readProfile, saveProfile } from './profile.js';
import { chooseRadio, countPhones, listRadios, namesInReach, type Radio, thisHost } from './radio.js';
import { ADDRESS, DEFAULT_CHANNEL, defaultName, PROFILE_UUID, type Settings } from './settings.js';
import { requireIw, requireProgram } from './tools.js';
import * as wayBack from './way-back.js';

/** Tells the user what would be cut and how to get back in. It throws unless they agree. */
export type Consent = (warning: string) => Promise<void>;

export function isHotspot(radio: Radio | undefined): radio is Radio {
  return radio?.connection?.uuid === PROFILE_UUID;
}

export function requireProfile(): Settings {
  const settings = readProfile();
  if (!settings) throw new Failure('no hotspot is set up. Set one up with: sudo sallen hotspot');
  return settings;
}

/** The radio, once all that a hotspot needs is there. */
function readyRadio(wanted: string | undefined): Radio {
  const radios = listRadios();
  if (radios.length > 0) requireIw();
  const radio = chooseRadio(radios, thisHost(), wanted);
  requireProgram('dnsmasq', 'dnsmasq-base', 'gives phones their addresses');
  return radio;
}

async function beforeCutting({ device }: Radio, consent: Consent, wayIn: string): Promise<void> {
  const cut = cutOn(device);
  if (cut) await consent(`${describeCut(device, cut)}\n${wayIn}`);
}

function wayInThrough({ name }: Settings): string {
  return `To get back in, join "${name}" and log in to ${ADDRESS}.`;
}

/** Starts the hotspot only on a radio that has no network, so that it never cuts one. */
export async function setUp(
  choices: Partial<Omit<Settings, 'password'>>,
  askPassword: (present?: string) => Promise<string>,
  consent: Consent,
): Promise<void> {
  const before = readProfile();
  const { device } = readyRadio(choices.device ?? (before?.device || undefined));
  const settings: Settings = {
    name: choices.name ?? before?.name ?? defaultName(hostname()),
    password: await askPassword(before?.password),
    device,
    channel: (choices.channel ?? before?.channel) || DEFAULT_CHANNEL,
  };
  const changed = !isDeepStrictEqual(settings, before);
  const running = before && listRadios().find(isHotspot);
  if (running && changed) await beforeCutting(running, consent, wayInThrough(settings));

  try {
    await wayBack.installTimer();
    // A running hotspot would stay on the radio that it has.
    if (running && running.device !== device) deleteProfile();
    await saveProfile(settings);
    const radio = listRadios().find((each) => each.device === device);
    if (!radio?.connection || (isHotspot(radio) && (changed || !running))) {
      activateHotspot();
      await requireAddresses(device);
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    await restore(before, running !== undefined);
    throw new Failure(`${error.message}\nNothing was changed.`);
  }
}

/** Settings that do not work must not lock out a user whose only way in was the hotspot. */
async function restore(before: Settings | undefined, wasOn: boolean): Promise<void> {
  if (before) {
    await saveProfile(before);
    if (wasOn) activateHotspot();
  } else {
    deleteProfile();
    wayBack.removeTimer();
  }
}

/** Starts it even within reach of a known network, and keeps it on. */
export async function start(consent: Consent): Promise<void> {
  const settings = requireProfile();
  const radio = readyRadio(settings.device || undefined);
  if (radio.connection?.uuid !== PROFILE_UUID) {
    const wayIn = `${wayInThrough(settings)} If that fails, switch the computer off and on.`;
    await beforeCutting(radio, consent, wayIn);
    activateHotspot();
    try {
      await requireAddresses(radio.device);
    } catch (error) {
      // Nobody could get in through it.
      if (radio.connection) wayBack.joinNetwork(radio.device, radio.connection.uuid);
      throw error;
    }
  }
  await wayBack.stay(Infinity);
}

/** Leaves the hotspot, but only for a known network: with neither, nobody could get in. */
export async function stop(consent: Consent): Promise<string> {
  requireProfile();
  const radio = listRadios().find(isHotspot);
  if (!radio) return 'The hotspot is off already.';
  const networks = wayBack.worthTrying(knownNetworks(radio.device), await namesInReach(radio.device));
  if (networks.length === 0) {
    wayBack.release();
    throw new Failure(
      'no known network is in reach, so the hotspot stays on. To take it away: sudo sallen hotspot remove',
    );
  }
  const names = networks.map(({ name }) => `"${name}"`).join(' or ');
  await beforeCutting(radio, consent, `To get back in, join ${names} and log in as you do there.`);
  const joined = wayBack.joinFirst(radio.device, networks);
  if (joined) return `The hotspot is off, and ${radio.device} has joined "${joined.name}".`;
  throw new Failure(`cannot join ${names}, so the hotspot is on again. Check the password with: sudo nmtui`);
}

/** The timer's job. It says something only when it acts, and never acts while a phone is on the hotspot. */
export async function check(): Promise<string | undefined> {
  const radio = listRadios().find(isHotspot);
  if (!radio) return void wayBack.release();
  const { device } = radio;
  const isWanted = (): boolean => wayBack.secondsToStay() > 0 || countPhones(device) > 0;
  const known = isWanted() ? [] : knownNetworks(device);
  if (known.length === 0) return undefined;
  const networks = wayBack.worthTrying(known, await namesInReach(device));
  // A phone may have joined during the scan.
  if (networks.length === 0 || isWanted()) return undefined;
  const joined = wayBack.joinFirst(device, networks);
  if (joined) return `Left the hotspot for "${joined.name}".`;
  await wayBack.stay(wayBack.RETRY_MINUTES);
  return `Could not join a known network. The hotspot is on again, and the next try is in ${wayBack.RETRY_MINUTES} minutes.`;
}

/** False if there was nothing to remove. */
export async function remove(consent: Consent): Promise<boolean> {
  const existed = readProfile() !== undefined;
  const radio = listRadios().find(isHotspot);
  if (radio) {
    const wayIn = 'After that, you can get in only over a known network, over a cable or with a keyboard.';
    await beforeCutting(radio, consent, wayIn);
  }
  const hadTimer = wayBack.removeTimer();
  deleteProfile();
  return existed || hadTimer;
}
