// Builds sallen.lv2 from the engine's WebAssembly module.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT, say, SetupError } from '../setup/shell.js';
import { findWabt } from '../setup/wabt.js';
import { BINARY, descriptions, header } from './describe.js';

const FLAGS = [
  ...'-std=gnu11 -O2 -fPIC -fvisibility=hidden -ffunction-sections -DNDEBUG'.split(' '),
  // WebAssembly rounds after each operation, and the plug-in must give the same samples.
  ...'-ffp-contract=off -fno-math-errno'.split(' '),
  // Plain memory from malloc, and no signal handler in the host.
  '-DWASM_RT_USE_MMAP=0',
  '-DWASM_RT_MEMCHECK_BOUNDS_CHECK=1',
  '-DWASM_RT_NONCONFORMING_UNCHECKED_STACK_EXHAUSTION=1',
  // A cross compiler finds the headers of LV2 and SIMDe here, and they are the same for every processor.
  ...'-idirafter /usr/include'.split(' '),
];

/** What makes wasm2c's output a sandbox for strangers' code: it checks each access, and keeps each load. */
const SANDBOX = /^(#define (?:MEMCHECK\w*|FORCE_READ_\w+|SIMD_FORCE_READ)\(.*?\))(?:.*\\\n)*.*$/gm;
const FUNCTION = /^\w.*\(w2c_engine\* instance.*\{\n(?:(?!\}).*\n)*\}$/gm;

/** Changes no result. The engine is our own, and its tests run it with every bound checked. */
function tune(source) {
  return source.replace(SANDBOX, '$1').replace(FUNCTION, (code) =>
    // What allocates runs only in `create`, and is half of the code.
    code.includes('wasm_rt_grow_memory')
      ? `__attribute__((optimize("O0"))) ${code}`
      : // Otherwise the address of the memory is read anew after each store.
        code.replace('w2c_engine* instance', 'w2c_engine* restrict instance'),
  );
}

async function run(command, args, cwd) {
  try {
    return (await promisify(execFile)(command, args, { cwd, maxBuffer: 2 ** 26 })).stdout.trim();
  } catch (error) {
    const cause = error.code === 'ENOENT' ? 'is not installed.' : `failed:\n${error.stderr}`;
    throw new SetupError(`${command} ${cause}`);
  }
}

/** Returns a folder with engine.h and engine.o. Compiling is slow, so it is kept until what it is made from changes. */
async function compileEngine(cc, flags, wabt) {
  const machine = await run(cc, ['-dumpmachine']);
  const folder = join(ROOT, 'build/lv2', machine);
  mkdirSync(folder, { recursive: true });
  await run(wabt.wasm2c, [join(ROOT, 'dist/dsp/engine.wasm'), '-n', 'engine', '-o', 'engine.c'], folder);
  const source = tune(readFileSync(join(folder, 'engine.c'), 'utf8'));
  const digest = createHash('sha256')
    .update([source, await run(cc, ['-dumpversion']), ...flags].join())
    .digest('hex');
  const stamp = join(folder, 'digest');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return folder;
  say(`compiling the plug-in for ${machine}`);
  rmSync(stamp, { force: true });
  writeFileSync(join(folder, 'engine.c'), source);
  // The daemon's engine needs SSE 4.1 too.
  await run(
    cc,
    [...flags, ...(machine.startsWith('x86_64') ? ['-msse4.1'] : []), '-w', '-c', 'engine.c'],
    folder,
  );
  writeFileSync(stamp, digest);
  return folder;
}

/** Writes `folder`/sallen.lv2, and returns its path. CC names a cross compiler. */
export async function buildBundle(folder) {
  const cc = process.env.CC ?? 'cc';
  const bundle = join(folder, 'sallen.lv2');
  let draft;
  try {
    mkdirSync(folder, { recursive: true });
    draft = join(mkdtempSync(`${bundle}-`), 'bundle');
    mkdirSync(draft);
  } catch (error) {
    throw new SetupError(`cannot write to the folder ${folder}. Give another with --out. (${error.message})`);
  }
  try {
    const wabt = findWabt();
    const flags = [...FLAGS, '-isystem', wabt.include];
    const work = await compileEngine(cc, flags, wabt);
    writeFileSync(join(work, 'table.h'), header());
    await run(cc, [...flags, '-Wall', '-Wextra', '-I.', '-c', join(ROOT, 'lv2/plugin.c')], work);
    const link = ['-shared', '-s', '-Wl,--gc-sections,-z,defs,-z,now,-z,relro', '-o', join(draft, BINARY)];
    await run(cc, [...flags, ...link, 'plugin.o', 'engine.o', ...wabt.runtime, '-lm'], work);
    for (const [name, text] of descriptions()) writeFileSync(join(draft, name), text);
    // A host that has the old binary open keeps it.
    rmSync(bundle, { recursive: true, force: true });
    renameSync(draft, bundle);
    return bundle;
  } finally {
    rmSync(dirname(draft), { recursive: true });
  }
}
