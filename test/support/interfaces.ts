/**
 * Common interfaces, and what the kernel and PipeWire said of each beside a built-in HDA card. The files in
 * test/fixtures/cards were taken from /proc/asound, /sys and pw-dump in the test guest, with QEMU's HDA card and an
 * interface plugged in by test/slow/audio/usb-interface. They are trimmed to what sallen reads.
 */

import { mkdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { listCards } from '../../src/daemon/audio/device/cards.js';
import { parseGraph } from '../../src/daemon/audio/device/pipewire-graph.js';
import type { Survey } from '../../src/daemon/audio/device/survey.js';
import { scratchDir } from './scratch.js';

export interface Dumped {
  id: number;
  type: string;
  info?: { props: Record<string, string | number | boolean> };
}

export interface Fixture {
  files: Record<string, string>;
  links: Record<string, string>;
  dump: Dumped[];
}

export function fixture(name: string): Fixture {
  return JSON.parse(readFileSync(new URL(`../fixtures/cards/${name}.json`, import.meta.url), 'utf8'));
}

/** The cards of a folder that stands for /. */
export function cardsOf({ files, links }: Omit<Fixture, 'dump'>, { fresh = false } = {}) {
  const root = scratchDir();
  const place = (path: string) => (
    mkdirSync(dirname(join(root, path)), { recursive: true }),
    join(root, path)
  );
  for (const [path, text] of Object.entries(files)) writeFileSync(place(path), text);
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(join(root, dirname(path), target), { recursive: true });
    symlinkSync(target, place(path));
    const control = place(`/dev/snd/controlC${path.at(-1)}`);
    writeFileSync(control, '');
    if (!fresh) utimesSync(control, 0, 0);
  }
  return listCards({ root });
}

/** Each port is named by its node's description and its own name, as PipeWire's JACK library does. */
export function underPipeWire(given: Fixture, options: { fresh?: boolean } = {}): Survey {
  const ports = given.dump.flatMap(({ type, info }) => {
    const node = given.dump.find(({ id }) => id === info?.props['node.id']);
    if (!info || !node || !type.endsWith('Port')) return [];
    const { props } = info;
    return {
      name: `${node.info!.props['node.description']}:${props['port.name']}`,
      serial: Number(props['object.serial']),
      source: props['port.direction'] === 'out',
      ...{ alias: '', physical: !!props['port.physical'], connected: false },
    };
  });
  const nodes = parseGraph(JSON.stringify(given.dump));
  return {
    cards: cardsOf(given, options),
    server: { host: 'PipeWire', index: 0, rate: 48_000, ports, nodes },
  };
}

/** A host with these cards and no sound server. `pcms` are as in /proc/asound, such as 0p and 0c. */
export function kernelWith(
  cards: { line: string; place: string; pcms: Record<string, string> }[],
  files: Record<string, string> = {},
) {
  const links: Record<string, string> = {};
  const all = { ...files, '/proc/asound/cards': cards.map(({ line }, n) => ` ${n} ${line}\n`).join('') };
  for (const [n, { place, pcms }] of cards.entries()) {
    links[`/sys/class/sound/card${n}`] = `../../devices/${place}/sound/card${n}`;
    for (const [pcm, name] of Object.entries(pcms))
      Object.assign(all, {
        [`/proc/asound/card${n}/pcm${pcm}/info`]: `name: ${name}\nsubdevices_avail: 1\n`,
      });
  }
  return cardsOf({ files: all, links });
}

/** What test/slow/audio/usb-interface needs in the guest. */
export const USB_MODULES = ['usbip-vudc', 'vhci-hcd', 'usb_f_uac2', 'snd-usb-audio'];
