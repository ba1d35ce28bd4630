import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../../base/errors.js';
import { loadConfig } from '../config/index.js';
import type { Layout } from './layout.js';
import { THIS_PROGRAM } from './unit.js';

const EXAMPLE = join(THIS_PROGRAM.root, 'config/sallen.toml');

/** The configuration of a pedal that has none yet. An instance gets ports that no other pedal has. */
export function firstConfig({ instance, configPath }: Layout): string {
  if (!instance) return readFileSync(EXAMPLE, 'utf8');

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

function portsOf(path: string): number[] {
  try {
    const { osc, http } = loadConfig(path);
    return [osc.port, http.port];
  } catch (error) {
    // A pedal whose file is broken does not run, and so holds no port.
    if (error instanceof UsageError) return [];
    throw error;
  }
}
