// Compiles naudiodon's patched sources and native/ into one addon, against the system's PortAudio.
// Node-API is stable across Node versions, so this needs neither node-gyp nor a download of headers.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, URL } from 'node:url';
import { promisify } from 'node:util';

const run = promisify(execFile);
const require = createRequire(import.meta.url);
const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** What lists the devices and opens a stream. The rest of naudiodon is its Node streams. */
const FROM_NAUDIODON = ['GetDevices.cc', 'PaContext.cc', 'naudiodonUtil.cc'];
const COMMON = ['-std=c++17', '-O2', '-fPIC', '-pthread', '-fvisibility=hidden', '-DNAPI_VERSION=8'];
/** A user's newer compiler may warn of more, and that must not stop their build. */
const WARNINGS = ['-Wall', '-Wextra', '-Wshadow', ...(process.env.CI ? ['-Werror'] : [])];
/** Binding now keeps the dynamic linker off the audio thread; `stderr` points into the addon for good. */
const LINK = ['-shared', '-Wl,-z,now,-z,nodelete', '-lportaudio', '-ljack', '-lasound', '-ldl'];

export async function buildAddon({
  cxx = process.env.CXX ?? 'c++',
  flags = [],
  output = join(ROOT, 'build/sallen.node'),
} = {}) {
  const naudiodon = join(dirname(require.resolve('naudiodon/package.json')), 'src');
  const includes = ['-isystem', naudiodon, '-isystem', require('node-api-headers').include_dir];
  const ours = readdirSync(join(ROOT, 'native')).filter((name) => name.endsWith('.cc'));
  const queue = [
    ...FROM_NAUDIODON.map((name) => [join(naudiodon, name), ['-w']]),
    ...ours.map((name) => [join(ROOT, 'native', name), WARNINGS]),
  ];

  mkdirSync(dirname(output), { recursive: true });
  const folder = mkdtempSync(`${output}-`);
  const objectOf = (source) => join(folder, `${basename(source)}.o`);
  const objects = queue.map(([source]) => objectOf(source));
  const compileQueue = async () => {
    while (queue.length > 0) {
      const [source, warnings] = queue.shift();
      await run(cxx, [...COMMON, ...warnings, ...includes, ...flags, '-c', source, '-o', objectOf(source)]);
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, compileQueue));
    await run(cxx, [...COMMON, ...objects, ...flags, ...LINK, '-o', join(folder, 'addon')]);
    renameSync(join(folder, 'addon'), output);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
