import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { copyright } from '../../scripts/deb/copyright.js';
import { bundledModules } from '../../scripts/deb/modules.js';
import { bashCompletion, loadVocabulary } from '../../scripts/docs/commands/completion.js';
import { manualPage } from '../../scripts/docs/commands/manual.js';
import { flatten, loadProgram, type Outline, outlineOf } from '../../scripts/docs/commands/outline.js';
import manifest from '../../package.json' with { type: 'json' };
import { run } from '../support/process.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

const program = outlineOf(await (await loadProgram()).createProgram());

describe('the manual page', () => {
  async function typeset(outline: Outline): Promise<string> {
    const page = scratchFile('sallen.1', manualPage(outline, '1.2.3', new Date(0)));
    const { stdout, stderr } = await run('groff', ['-man', '-ww', '-Tutf8', '-P-cbou', page]);
    expect(stderr).toBe('');
    return stdout;
  }

  test('has every command and option, and groff has no complaint', async () => {
    const text = await typeset(program);
    expect(text).toContain('sallen service install [options] [name]');
    expect(text).toContain('sallen run --input 2 --preset auto-wah');
    for (const { name, options } of flatten(program))
      for (const shown of [name, ...options.map(({ term }) => term)]) expect(text).toContain(shown);
  });

  test("shows roff's own characters as they are", async () => {
    const example = "  sallen odd 'C:\\fB' ~/a --b → é";
    const odd = new Command('sallen');
    odd.command('odd').description('.tosc files').addHelpText('after', `\nExample:\n${example}`);
    const text = await typeset(outlineOf(odd));
    expect(text).toContain('.tosc files');
    expect(text).toContain(example);
  });
});

describe('Tab in bash', async () => {
  const script = bashCompletion(program, await loadVocabulary());

  /** `compopt` works only under a real Tab, so here it prints what it was asked for. */
  async function complete(line: string): Promise<string[]> {
    const press = `compopt() { echo "[$2]"; }
      COMP_WORDS=(sallen "$@"); COMP_CWORD=$#; _sallen; printf '%s\\n' "\${COMPREPLY[@]}"`;
    const { stdout, stderr } = await run('bash', [
      '--norc',
      '-c',
      script + press,
      'bash',
      ...line.split(' '),
    ]);
    expect(stderr).toBe('');
    return stdout.split('\n').filter(Boolean);
  }

  test.each([
    ['ren', ['render']],
    ['service un', ['uninstall']],
    ['service install --u', ['--user']],
    ['run --osc-p', ['--osc-port']],
    ['run --preset auto-w', ['auto-wah']],
    ['run --preset = auto-w', ['auto-wah']],
    ['run --set cut', ['[nospace]', 'cutoff=']],
    ['run --rate ', []],
    ['run --config ', ['[default]']],
    ['run --state-dir ', ['[dirnames]']],
    ['render ', ['[default]']],
    ['set q = 4 cut', ['[nospace]', 'cutoff=']],
    ['set cutoff = ', []],
    ['learn preset.n', ['preset.next']],
    ['preset prev', ['previous']],
  ])('completes "sallen %s"', async (line, expected) => {
    expect(await complete(line)).toEqual(expected);
  });
});

describe('the copyright file', () => {
  function npmPackage(license: string, files: Record<string, string> = {}): string {
    const folder = join(scratchDir(), 'qr');
    mkdirSync(folder);
    const all = { 'package.json': JSON.stringify({ name: 'qr', version: '1.0.0', license }), ...files };
    for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
    return folder;
  }

  test('covers each dependency and theirs, and no tool', () => {
    const text = copyright(bundledModules());
    for (const name of [...Object.keys(manifest.dependencies), 'naudiodon', '@julusian/midi', 'sonic-boom'])
      expect(text).toMatch(new RegExp(`^${name} \\d.*\\nLicence: `, 'm'));
    expect(text).toContain('Gary P. Scavone');
    expect(text).toContain('/usr/share/common-licenses/Apache-2.0');
    expect(text).not.toMatch(/^(vitest|serialport) \d/m);
  });

  test("quotes a package's licence file, whatever its name", () => {
    expect(copyright([npmPackage('ISC', { 'Licence.md': 'Keep this line' })])).toContain('Keep this line');
  });

  test('refuses a package whose licence it cannot give', () => {
    expect(copyright([npmPackage('MIT')])).toMatch(/Licence: MIT\n\nPermission is hereby granted/);
    expect(() => copyright([npmPackage('BSD-2-Clause')])).toThrow('qr has no licence file');
  });
});
