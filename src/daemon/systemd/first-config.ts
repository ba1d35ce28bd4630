import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../../base/errors.js';
import { type Config, loadConfig } from '../config/index.js';
import { type ServiceLayout, layoutOf } from './layout.js';
import { IS_PACKAGED, THIS_PROGRAM } from './unit.js';

const EXAMPLE = join(THIS_PROGRAM.root, 'config/sallen.toml');

/** The configuration of a pedal that has none yet. An instance gets ports that no other pedal has. */
export function firstConfig({ user, instance, configPath }: ServiceLayout): string {
  if (!instance) {
    const example = readFileSync(EXAMPLE, 'utf8');
    return user && IS_PACKAGED && phonesMayConnect() ? example.replace(/^#lan = .*/m, 'lan = true') : example;
  }

  const folder = dirname(configPath);
  const others = readdirSync(folder).filter((name) => name.endsWith('.toml'));
  const taken = others.flatMap((name) => portsOf(join(folder, name)));
  const defaults = portsOf('/dev/null');
  let step = 1;
  while (defaults.some((port) => taken.includes(port + step))) step++;
  const [oscPort, httpPort] = defaults.map((port) => port + step);

  return `# The pedal "${instance}". Every setting is explained in ${EXAMPLE}

[audio]
# Give each pedal a card of its own: \`sallen devices\` lists them.
# device = "Scarlett"

[osc]
port = ${oscPort}

[http]
port = ${httpPort}
`;
}

/** The package asked this when it was installed, and the system's configuration has the answer. */
function phonesMayConnect(): boolean {
  const network = validConfig(layoutOf(false).configPath)?.network;
  return network?.lan === true && network.allow === undefined;
}

/** A pedal whose file is broken does not run, and so holds no port. */
function portsOf(path: string): number[] {
  const config = validConfig(path);
  return config ? [config.osc.port, config.http.port] : [];
}

function validConfig(path: string): Config | undefined {
  try {
    return loadConfig(path);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
