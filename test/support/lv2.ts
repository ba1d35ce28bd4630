/** The plug-in, built as a user builds it, and a lilv host to play it in. */

import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const [MONO, STEREO] = ['urn:sallen:mono', 'urn:sallen:stereo'];
/** The specifications are here, and other people's plug-ins. */
const SYSTEM_PLUGINS = '/usr/lib/lv2';

export interface Played {
  samples: Float32Array;
  latency: number;
  /** During `run`. */
  allocations: number;
  signalHandlers: number;
  /** In `run`, but for calls of over 0.5 ms, which another process has interrupted. */
  spentNs: number;
}

export function buildPlugin(folder: string): void {
  execFileSync(process.execPath, ['scripts/lv2/main.js', '--out', folder]);
}

/** The host finds bundles in `folder`/lv2. lv2-host.c describes `script`. */
export function buildHost(folder: string, withSystemPlugins = false) {
  const host = join(folder, 'lv2-host');
  execFileSync('cc', ['-O1', '-I/usr/include/lilv-0', 'test/support/lv2-host.c', '-o', host, '-llilv-0']);
  const LV2_PATH = [join(folder, 'lv2'), ...(withSystemPlugins ? [SYSTEM_PLUGINS] : [])].join(':');
  return (uri: string, input: Float32Array, script: string, rate = 48_000): Played => {
    const { status, stdout, stderr } = spawnSync(host, [uri, String(rate), ...script.trim().split(/\s+/)], {
      input,
      env: { LV2_PATH },
      maxBuffer: 2 ** 28,
    });
    if (status !== 0) throw new Error(`The host failed: ${String(stderr)}`);
    const report = JSON.parse(String(stderr)) as Omit<Played, 'samples'>;
    return { ...report, samples: new Float32Array(Uint8Array.from(stdout).buffer) };
  };
}
