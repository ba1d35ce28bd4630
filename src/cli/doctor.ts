import type { Command } from 'commander';
import { findPreset } from '../control/presets/preset.js';
import type { DaemonOptions } from '../daemon/config/index.js';
import type { Finding } from '../doctor/finding.js';
import { examine } from '../doctor/index.js';
import { addDaemonOptions, type Flags } from './flags.js';
import { knownPresets, resolveOptions } from './options.js';

const LABELS = { ok: 'ok', warn: 'warn', fail: 'FAIL' };
const INDENT = ' '.repeat(23);

/** Refuses what `run` would refuse. */
function readOptions(flags: Flags): DaemonOptions {
  const options = resolveOptions(flags);
  if (options.preset !== undefined) findPreset(knownPresets(options), options.preset);
  return options;
}

export function register(program: Command): void {
  const command = program
    .command('doctor')
    .description('check the configuration and the host, and say how to mend each finding')
    .option('--json', 'print the findings as JSON')
    .option('--no-load', 'do not time the heaviest sound, which takes a few seconds')
    .addHelpText(
      'after',
      '\nGive it the flags that you give `sallen run`. It exits with 1 if the pedal cannot play.',
    );

  addDaemonOptions(command).action(async (flags: Flags & { json?: boolean; load: boolean }) => {
    const findings = await examine(() => readOptions(flags), flags.load);
    console.log(flags.json ? JSON.stringify({ findings }, null, 2) : report(findings));
    if (findings.some(({ level }) => level === 'fail')) process.exitCode = 1;
  });
}

function report(findings: Finding[]): string {
  const rows = findings.map(({ check, level, message, remedy }) => {
    const commands = remedy?.split('\n').map((line) => `$ ${line}`) ?? [];
    const lines = [...message.split('\n'), ...commands];
    return `${LABELS[level].padEnd(6)}${check}`.padEnd(INDENT.length) + lines.join(`\n${INDENT}`);
  });
  const levels = findings.map(({ level }) => level);
  let verdict = 'All is well.';
  if (levels.includes('warn')) verdict = 'The pedal can play. Mend the warnings before you take it on stage.';
  if (levels.includes('fail')) verdict = 'The pedal cannot play until what failed is mended.';
  return [...rows, '', verdict].join('\n');
}
