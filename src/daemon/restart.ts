/** Runs the same command again in this process, which keeps its id: no supervisor is needed. */

import type { ParameterValues } from '../dsp/parameters/table.js';
import type { Known } from './audio/device/choose.js';
import { pipeWireEnvironment } from './audio/device/servers.js';
import { loadNative } from './native.js';

/** What a daemon leaves for the one that replaces it. It does not go by disk, which may be full. */
export interface Handover {
  known: Known | undefined;
  parameters: ParameterValues;
  wasStuck: boolean;
}

/** Nothing is flushed or closed first. */
export function replaceProcess(environment: NodeJS.ProcessEnv, handover?: Handover): never {
  const variables = {
    ...process.env,
    ...environment,
    ...(handover && { SALLEN_HANDOVER: JSON.stringify(handover) }),
  };
  return loadNative().replaceProcess(
    [process.execPath, ...process.execArgv, ...process.argv.slice(1)],
    Object.entries(variables).map(([name, value]) => `${name}=${value}`),
  );
}

export function takeHandover(): Handover | undefined {
  const text = process.env.SALLEN_HANDOVER;
  delete process.env.SALLEN_HANDOVER;
  return text === undefined ? undefined : (JSON.parse(text) as Handover);
}

/** Where PipeWire is the sound server, starts over with its libjack. Call it before anything else. */
export function reachPipeWire(): void {
  const environment = pipeWireEnvironment();
  if (environment) replaceProcess(environment);
}
