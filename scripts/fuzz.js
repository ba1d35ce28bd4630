// Fuzzes the parsers with Jazzer.js, one after the other. Its binary needs Debian 13, so it is no dependency.
// usage: node scripts/fuzz.js [--seconds 600] [PARSER...]
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { ROOT } from './setup/shell.js';

/** Each is a function in test/fuzz/targets.ts, and starts from these folders. */
const SEEDS = {
  wav: ['test/fixtures/wav'],
  toml: ['test/fixtures/config', 'config'],
  preset: ['test/fixtures/preset'],
  state: ['test/fixtures/state'],
  backup: ['test/fixtures/backup'],
};

const { values, positionals } = parseArgs({
  options: { seconds: { type: 'string', default: '600' } },
  allowPositionals: true,
});

for (const parser of positionals.length > 0 ? positionals : Object.keys(SEEDS)) {
  if (!SEEDS[parser]) throw new Error(`The parsers are ${Object.keys(SEEDS).join(', ')}.`);
  const folder = join(ROOT, 'build/fuzz', parser);
  const [outfile, corpus] = [join(folder, 'targets.cjs'), join(folder, 'corpus')];
  mkdirSync(corpus, { recursive: true });
  const entryPoints = [join(ROOT, 'test/fuzz/targets.ts')];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node', external: ['zod'], logLevel: 'error' });
  const jazzer = [
    'jazzer',
    outfile,
    corpus,
    ...SEEDS[parser],
    '-f',
    parser,
    '--disableBugDetectors=path-traversal',
    '--timeout=30000',
  ];
  const limits = [`-max_total_time=${values.seconds}`, '-max_len=16384', '-rss_limit_mb=1024'];
  const { status } = spawnSync(
    'npx',
    [
      '--yes',
      '--package=@jazzer.js/core@4.0.0',
      '--',
      ...jazzer,
      '--',
      ...limits,
      `-artifact_prefix=${folder}/`,
    ],
    { cwd: ROOT, stdio: 'inherit' },
  );
  if (status !== 0) process.exitCode = 1;
}
