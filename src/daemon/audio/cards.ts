/** Sound cards as the kernel lists them. PortAudio leaves out a card that is busy or forbidden. */

import { accessSync, constants, readdirSync, readFileSync } from 'node:fs';

export interface Card {
  number: number;
  name: string;
  usb: boolean;
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function list(folder: string, pattern: RegExp): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => pattern.test(name))
      .map((name) => `${folder}/${name}`);
  } catch {
    return [];
  }
}

export function listCards(): Card[] {
  const lines = read('/proc/asound/cards').matchAll(/^\s*(\d+) \[.*?\]: (.*?) - (.*)$/gm);
  return [...lines].map(([, number, driver, name]) => ({
    number: Number(number),
    name,
    usb: /usb/i.test(driver),
  }));
}

function holderOf({ number }: Card): string | undefined {
  const substreams = list(`/proc/asound/card${number}`, /^pcm\d+[cp]$/).flatMap((pcm) =>
    list(pcm, /^sub\d+$/),
  );
  for (const substream of substreams) {
    const thread = /^owner_pid\s*: (\d+)/m.exec(read(`${substream}/status`))?.[1];
    if (thread === undefined) continue;
    const pid = /^Tgid:\s*(\d+)/m.exec(read(`/proc/${thread}/status`))?.[1] ?? thread;
    return `${read(`/proc/${pid}/comm`).trim() || 'another program'} (process ${pid})`;
  }
  return undefined;
}

/** Why a card that is plugged in cannot be opened, with the remedy; undefined if nothing is in the way. */
export function obstacleTo(card: Card): string | undefined {
  try {
    for (const node of list('/dev/snd', new RegExp(`^pcmC${card.number}D`))) accessSync(node, constants.W_OK);
  } catch {
    return `This user may not open "${card.name}". Run "sudo usermod -aG audio $USER" and log in again.`;
  }
  const holder = holderOf(card);
  if (holder === undefined) return undefined;
  const remedy = /^(pipewire|wireplumber)/.test(holder)
    ? 'Play through PipeWire instead: install pipewire-jack, and run sallen as the same user without --device.'
    : 'Stop that program, or choose another device with --device.';
  return `"${card.name}" is busy: ${holder} holds it. ${remedy}`;
}
