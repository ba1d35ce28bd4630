/** Sound cards as the kernel lists them. Nothing here opens one. */

import { accessSync, constants, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../../base/errors.js';
import type { Trouble } from '../../../base/trouble.js';

export type Side = 'input' | 'output';

/** One device of a card, such as hw:1,0. */
export interface Pcm {
  number: number;
  name: string;
  /** A side that it lacks is absent. */
  input?: 'free' | 'busy';
  output?: 'free' | 'busy';
}

export interface Card {
  number: number;
  /** ALSA's short name, as in hw:CODEC. */
  id: string;
  name: string;
  driver: string;
  /** Its path under /sys/devices, which for USB tells the socket. */
  place: string;
  pcms: Pcm[];
  /** The counts of channels that a USB card offers. The kernel does not tell those of other cards. */
  channels: Record<Side, number[]>;
  /** It is one USB device with a camera. */
  camera: boolean;
  onRaspberryPi: boolean;
  /** It was plugged in a moment ago, so a sound server may still be setting it up. */
  fresh: boolean;
  /** Why it cannot be opened, in whole or in part, with the remedy. */
  obstacle?: Trouble | undefined;
}

export interface Holder {
  pid: string;
  /** Empty if the process is hidden from this user, or has ended. `pid` is then that of its thread. */
  name: string;
}

/** Where the kernel's files are. Tests give a folder that stands for /. */
export interface Files {
  root: string;
}

export const HERE: Files = { root: '/' };
/** WirePlumber tries every profile of a new card, which is slow for a large one on a small host. */
const FRESH_MS = 45_000;
const USB_VIDEO_CLASS = '0e';

/** Empty if there is no such file, or if it may not be read. */
export function read({ root }: Files, path: string): string {
  try {
    return readFileSync(join(root, path), 'utf8').trim();
  } catch {
    return '';
  }
}

/** The paths in a folder whose last part matches. */
export function list({ root }: Files, folder: string, pattern: RegExp): string[] {
  try {
    const names = readdirSync(join(root, folder)).filter((name) => pattern.test(name));
    return names.sort().map((name) => `${folder}/${name}`);
  } catch {
    return [];
  }
}

/** The programs that have a card open. `folder` is the card's own in /proc/asound. */
export function holdersOf(files: Files, folder: string): Holder[] {
  const streams = list(files, folder, /^pcm\d+[cp]$/).flatMap((pcm) => list(files, pcm, /^sub\d+$/));
  // The kernel names the thread that opened the stream, which may have ended since.
  const pids = streams
    .flatMap((sub) => /^owner_pid\s*:\s*(\d+)/m.exec(read(files, `${sub}/status`))?.[1] ?? [])
    .map((thread) => /^Tgid:\s*(\d+)/m.exec(read(files, `/proc/${thread}/status`))?.[1] ?? thread);
  return [...new Set(pids)].map((pid) => {
    const isSallen = /(sallen|cli\/main\.js)\0(run|demo)(\0|$)/.test(read(files, `/proc/${pid}/cmdline`));
    return { pid, name: isSallen ? 'sallen' : read(files, `/proc/${pid}/comm`) };
  });
}

function whyForbidden(files: Files, number: number, name: string): Trouble | undefined {
  const nodes = list(files, '/dev/snd', new RegExp(`^pcmC${number}D`));
  try {
    for (const node of [`/dev/snd/controlC${number}`, ...nodes])
      accessSync(join(files.root, node), constants.W_OK);
    return undefined;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return { cause: 'no-file', remedy: 'give-files', name };
    return { cause: 'forbidden', remedy: 'join-audio', name };
  }
}

function whyBusy(name: string, holder: Holder): Trouble {
  const remedy = /^(pipewire|wireplumber)/.test(holder.name) ? 'use-pipewire' : 'stop-holder';
  return {
    cause: 'busy',
    remedy,
    name,
    detail: `${holder.name || 'another program'} (process ${holder.pid})`,
  };
}

function pcmsOf(files: Files, folder: string, isBusy: (info: string) => boolean): Pcm[] {
  const pcms = new Map<number, Pcm>();
  for (const path of list(files, folder, /^pcm\d+[cp]$/)) {
    const info = read(files, `${path}/info`);
    const number = Number(/(\d+).$/.exec(path)?.[1]);
    const pcm = pcms.get(number) ?? { number, name: /^name: (.+)/m.exec(info)?.[1] ?? '-' };
    pcm[path.endsWith('c') ? 'input' : 'output'] = isBusy(info) ? 'busy' : 'free';
    pcms.set(number, pcm);
  }
  return [...pcms.values()].sort((a, b) => a.number - b.number);
}

function usbChannels(stream: string, heading: string): number[] {
  const section = stream.split(/^(?=Playback:|Capture:)/m).find((text) => text.startsWith(heading)) ?? '';
  return [...new Set([...section.matchAll(/Channels: (\d+)/g)].map(([, count]) => Number(count)))];
}

function placeOf({ root }: Files, number: number): string {
  try {
    return realpathSync(join(root, `/sys/class/sound/card${number}`)).replace(
      /^.*?\/devices\/|\/sound\/card\d+$/g,
      '',
    );
  } catch {
    return '';
  }
}

function isFresh({ root }: Files, number: number): boolean {
  try {
    return Math.abs(Date.now() - statSync(join(root, `/dev/snd/controlC${number}`)).mtimeMs) < FRESH_MS;
  } catch {
    return false;
  }
}

/** The cards that carry sound, so none that has only MIDI. What this process holds counts as free. */
export function listCards(files = HERE): Card[] {
  const onRaspberryPi = read(files, '/proc/device-tree/model').startsWith('Raspberry Pi');
  const lines = read(files, '/proc/asound/cards').matchAll(/^\s*(\d+) \[(.*?) *\]: (.*?) - (.*)$/gm);
  const cards = [...lines].map(([, digits, id, driver, name]): Card => {
    const number = Number(digits);
    const folder = `/proc/asound/card${number}`;
    const place = placeOf(files, number);
    const stream = read(files, `${folder}/stream0`);
    const forbidden = whyForbidden(files, number, name);
    const holders = holdersOf(files, folder);
    const holder = holders.find(({ pid }) => pid !== `${process.pid}`);
    const isOurs = holders.length > 0 && !holder;
    const interfaces = stream ? list(files, join('/sys/devices', place, '..'), /:\d+\.\d+$/) : [];
    return {
      ...{ number, id, name, driver, place, onRaspberryPi },
      pcms: pcmsOf(files, folder, (info) => !!forbidden || (!isOurs && /^subdevices_avail: 0/m.test(info))),
      channels: { input: usbChannels(stream, 'Capture'), output: usbChannels(stream, 'Playback') },
      camera: interfaces.some((path) => read(files, `${path}/bInterfaceClass`) === USB_VIDEO_CLASS),
      fresh: isFresh(files, number),
      obstacle: forbidden ?? (holder && whyBusy(name, holder)),
    };
  });
  return cards.filter(({ pcms }) => pcms.length > 0);
}
