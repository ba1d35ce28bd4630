/** How the flags combine with the configuration. */

import { UsageError } from '../base/errors.js';
import { settingsOf } from '../daemon/audio/setup/choice.js';
import { loadConfig, type DaemonOptions } from '../daemon/config/index.js';
import { absolute, defaultStateDir } from '../daemon/config/places.js';
import type { Flags } from './flags.js';

/** Reads the configuration afresh and lets the flags win over it. Throws a UsageError. */
export function resolveOptions(flags: Flags): DaemonOptions {
  const config = loadConfig(flags.config);
  const [oscPort, httpPort] = [flags.oscPort ?? config.osc.port, flags.httpPort ?? config.http.port];
  if (oscPort === httpPort && oscPort !== 0) {
    throw new UsageError(`OSC and HTTP cannot share port ${oscPort}. Change --osc-port or --http-port.`);
  }
  const audioLayers = { flags, file: config.audio };
  return {
    ...config,
    audio: settingsOf(audioLayers, {}),
    audioLayers,
    osc: { ...config.osc, port: oscPort },
    http: { port: httpPort },
    network: { ...config.network, lan: flags.lan ?? config.network.lan },
    log: { level: flags.logLevel ?? config.log.level },
    stateDir: absolute(flags.stateDir ?? config.stateDir ?? defaultStateDir()),
    preset: flags.preset,
    set: flags.set ?? {},
  };
}

export { knownPresets } from '../daemon/state/peek.js';
