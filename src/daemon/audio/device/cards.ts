/** Sound cards as the kernel lists them. PortAudio leaves out a card that is busy or forbidden. */

import { accessSync, constants, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Card {
  number: number;
  name: string;
  usb: boolean;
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

const HERE: Files = { root: '/' };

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

export function listCards(): Card[] {
  const lines = read(HERE, '/proc/asound/cards').matchAll(/^\s*(\d+) \[.*?\]: (.*?) - (.*)$/gm);
  return [...lines].map(([, number, driver, name]) => ({
    number: Number(number),
    name,
    usb: /usb/i.test(driver),
  }));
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

/** Why a card that is plugged in cannot be opened, with the remedy; undefined if nothing is in the way. */
export function obstacleTo(card: Card): string | undefined {
  try {
    for (const node of list(HERE, '/dev/snd', new RegExp(`^pcmC${card.number}D`)))
      accessSync(node, constants.W_OK);
  } catch {
    return `This user may not open "${card.name}". Run "sudo usermod -aG audio $USER" and log in again.`;
  }
  const holder = holdersOf(HERE, `/proc/asound/card${card.number}`).at(0);
  if (holder === undefined) return undefined;
  const remedy = /^(pipewire|wireplumber)/.test(holder.name)
    ? 'Play through PipeWire instead: install pipewire-jack, and run sallen as the same user without --device.'
    : 'Stop that program, or choose another device with --device.';
  return `"${card.name}" is busy: ${holder.name || 'another program'} (process ${holder.pid}) holds it. ${remedy}`;
}
