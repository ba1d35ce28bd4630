/** Whether the pedal would let a phone on the hotspot in. */

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../base/errors.js';
import { NetworkPolicy } from '../control/network.js';
import type { Config } from '../daemon/config/index.js';
import { findConfig } from '../daemon/config/places.js';
import { isEnabled, layoutOf } from '../daemon/systemd/layout.js';
import { ADDRESS, PHONE_ADDRESSES, RANGE } from './settings.js';
import { isOpenOn, type Socket, tcpSockets } from './sockets.js';

const DEFAULT_PORT = 8080;

export interface Admission {
  panel: string;
  /** Each with its remedy. */
  problems: string[];
}

/** Under sudo, the pedal is the system's service or else the user's own, and not root's. */
function pedalConfigPath(): string | undefined {
  const system = layoutOf(false);
  if (isEnabled(system) && existsSync(system.configPath)) return system.configPath;
  const accounts = readFileSync('/etc/passwd', 'utf8').split('\n');
  const home = accounts.map((line) => line.split(':')).find(([name]) => name === process.env.SUDO_USER)?.[5];
  const own = home && join(home, '.config/sallen/sallen.toml');
  return own && existsSync(own) ? own : findConfig();
}

/** The sockets show what the running pedal does, which --lan or a later edit can make differ from the file. */
export function problemsOf(
  { path, network, http }: Pick<Config, 'path' | 'network' | 'http'>,
  sockets: Socket[],
): string[] {
  const file = path ?? '/etc/sallen/sallen.toml';
  const restart =
    file === '/etc/sallen/sallen.toml' ? 'run: sudo systemctl restart sallen' : 'restart the pedal.';
  const listening = sockets.filter(({ state, port }) => state === 'listening' && port === http.port);
  const isOpen = isOpenOn(http.port, sockets);
  const problems: string[] = [];
  if (listening.length === 0) {
    problems.push(
      `No pedal is running on port ${http.port}. To start one at every boot: sudo sallen service install`,
    );
  }
  if (!isOpen && !network.lan) {
    problems.push(
      `The pedal does not let phones in. Set lan = true under [network] in ${file}, and ${restart}`,
    );
  } else if (!isOpen && listening.length > 0) {
    problems.push(`The running pedal does not let phones in, but ${file} does. To apply that, ${restart}`);
  }
  const policy = new NetworkPolicy({ ...network, lan: true });
  const allowed = PHONE_ADDRESSES.filter((address) => policy.allows(address)).length;
  if (allowed < PHONE_ADDRESSES.length) {
    problems.push(
      `"allow" in ${file} shuts out ${allowed > 0 ? 'some' : 'all'} of the hotspot's addresses. ` +
        `Add "${RANGE}" to it, and ${restart}`,
    );
  }
  return problems;
}

export async function admission(configPath = pedalConfigPath()): Promise<Admission> {
  // Slow to load, and of no use to the timer.
  const { loadConfig } = await import('../daemon/config/index.js');
  try {
    const config = loadConfig(configPath);
    return { panel: `http://${ADDRESS}:${config.http.port}`, problems: problemsOf(config, tcpSockets()) };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const problem = `It is not known whether the pedal lets phones in, nor on which port. ${error.message}`;
    return { panel: `http://${ADDRESS}:${DEFAULT_PORT}`, problems: [problem] };
  }
}
