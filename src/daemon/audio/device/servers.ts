/** Finds the sound servers. PortAudio reaches PipeWire as JACK, through PipeWire's own libjack. */

import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isListening } from '../../../base/unix-socket.js';
import { DEFAULTS, type AudioSettings } from '../settings.js';
import { OWNER } from './pipewire-devices.js';

const TRIPLETS: Partial<Record<string, string>> = {
  x64: 'x86_64-linux-gnu',
  arm64: 'aarch64-linux-gnu',
  arm: 'arm-linux-gnueabihf',
};
const LIBRARY_FOLDERS = [`/usr/lib/${TRIPLETS[process.arch]}`, '/usr/lib64', '/usr/lib'].map(
  (folder) => `${folder}/pipewire-0.3/jack`,
);

export function isJackListening(server: string): boolean {
  return isListening(`/jack_${server}_${process.getuid?.()}_0`);
}

export function isPipeWireListening(): boolean {
  const { env } = process;
  const runtime = env.PIPEWIRE_RUNTIME_DIR ?? env.XDG_RUNTIME_DIR;
  return runtime !== undefined && isListening(resolve(runtime, env.PIPEWIRE_REMOTE ?? 'pipewire-0'));
}

/** Whether the libjack in this process, which loads with the addon, is PipeWire's. */
export function usesPipeWire(): boolean {
  return readFileSync('/proc/self/maps', 'utf8').includes('/pipewire-0.3/jack/');
}

/** The environment in which this process would reach PipeWire, if it should and does not yet. */
export function pipeWireEnvironment(): NodeJS.ProcessEnv | undefined {
  const { env } = process;
  if (!isPipeWireListening()) return undefined;
  const jackChosen = env.JACK_DEFAULT_SERVER !== undefined;
  if (jackChosen || isJackListening('default')) return undefined;
  const folder = LIBRARY_FOLDERS.find((each) => existsSync(`${each}/libjack.so.0`));
  if (!folder || env.LD_LIBRARY_PATH?.includes(folder)) return undefined;
  return { LD_LIBRARY_PATH: [folder, env.LD_LIBRARY_PATH].filter(Boolean).join(':') };
}

/** Main thread, before the first scan. The addon may replace this variable, but not add it. */
export function preparePipeWire(): void {
  process.env.PIPEWIRE_PROPS ??= '{}';
}

/** Whether the user has set PipeWire's period in the environment, which wins over what sallen asks for. */
export function isPipeWirePeriodSet(): boolean {
  return (process.env.PIPEWIRE_LATENCY ?? process.env.PIPEWIRE_QUANTUM) !== undefined;
}

/** What sallen's client asks of PipeWire. The user's own properties come last, and so win. */
export function pipeWireProperties({ frames = DEFAULTS.frames, rate }: AudioSettings): string {
  const properties = [
    `node.latency=${frames}/${rate ?? DEFAULTS.rate}`,
    ...(rate === undefined ? [] : [`node.rate=1/${rate}`]),
    `${OWNER}=${process.pid} jack.show-monitor=true jack.filter-name=true`,
    (process.env.PIPEWIRE_PROPS ?? '').replace(/^\s*\{(.*)\}\s*$/s, '$1'),
  ];
  return `{ ${properties.join(' ')} }`;
}
