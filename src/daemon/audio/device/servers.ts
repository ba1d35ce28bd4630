/** Finds the sound servers. PortAudio reaches PipeWire as JACK, through PipeWire's own libjack. */

import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { DEFAULTS, type AudioSettings } from '../settings.js';

const TRIPLETS: Partial<Record<string, string>> = {
  x64: 'x86_64-linux-gnu',
  arm64: 'aarch64-linux-gnu',
  arm: 'arm-linux-gnueabihf',
};
const LIBRARY_FOLDERS = [`/usr/lib/${TRIPLETS[process.arch]}`, '/usr/lib64', '/usr/lib'].map(
  (folder) => `${folder}/pipewire-0.3/jack`,
);

/** Socket files outlive a server that crashed, so this asks the kernel which are bound. */
function isListening(socketPath: string): boolean {
  try {
    return readFileSync('/proc/net/unix', 'utf8').includes(`${socketPath}\n`);
  } catch {
    return false;
  }
}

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

/** Sets what PipeWire's libjack reads from the environment. Main thread, before the first scan. */
export function configurePipeWire({ frames = DEFAULTS.frames, rate }: AudioSettings): void {
  process.env.PIPEWIRE_LATENCY ??= `${frames}/${rate ?? DEFAULTS.rate}`;
  if (rate !== undefined) process.env.PIPEWIRE_RATE ??= `1/${rate}`;
  // PortAudio would take a card's monitor ports for its inputs, and it reads names as patterns.
  process.env.PIPEWIRE_PROPS ??= '{ jack.show-monitor=false jack.filter-name=true }';
}
