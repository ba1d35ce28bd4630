import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { drivenFigure } from '../scripts/docs/driven.js';
import { parametersPage } from '../scripts/docs/parameters.js';
import { presetsPage } from '../scripts/docs/presets.js';
import { responsesFigure } from '../scripts/docs/responses.js';
import { sweepFigure } from '../scripts/docs/sweep.js';
import { parseSetting } from '../src/control/pedal/values.js';
import { FACTORY_PRESETS } from '../src/control/presets/factory.js';
import { findPreset } from '../src/control/presets/preset.js';
import { keysOf } from '../src/daemon/config/conform.js';
import { parseConfig } from '../src/daemon/config/parse.js';
import { configSchema } from '../src/daemon/config/schema.js';

const read = (path: string) => readFileSync(path, 'utf8');
const load = (name: string, text: string) => parseConfig(name, Buffer.from(text));

const PAGES = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith('.md'),
);
const EXAMPLES = PAGES.flatMap((page) =>
  [...read(page).matchAll(/^ *```toml\n(.*?)^ *```/gms)].map(([, text], index) => ({
    name: `${page} ${index + 1}`,
    text,
  })),
);

it.each(EXAMPLES)('the example $name is a valid configuration', ({ name, text }) => {
  expect(() => load(name, text)).not.toThrow();
});

it('finds every example', () => {
  expect(EXAMPLES).toHaveLength(
    PAGES.map(read)
      .join('')
      .split(/```\s*toml/i).length - 1,
  );
});

it.each([
  ['docs/reference/parameters.md', parametersPage],
  ['docs/reference/factory-presets.md', presetsPage],
  ['docs/images/driven.svg', drivenFigure],
  ['docs/images/responses.svg', responsesFigure],
  ['docs/images/sweep.svg', sweepFigure],
])('%s is what `npm run docs` makes from the code', async (path, make) => {
  expect(read(path)).toBe(await make());
});

describe('the manual', () => {
  const manual = read('docs/manual.md');

  it('names every factory preset', () => {
    expect(FACTORY_PRESETS.map(({ name }) => name).filter((name) => !manual.includes(`\`${name}\``))).toEqual(
      [],
    );
  });

  it('has a recipe for each picture, which changes a factory preset', () => {
    const recipes = [...manual.matchAll(/^sallen preset (\S+)\nsallen set (.*)/gm)];
    expect(recipes.map(([, name]) => `${name}.svg`).sort()).toEqual(readdirSync('docs/images/sounds').sort());
    for (const [, name, settings] of recipes)
      for (const [key, value] of settings.split(' ').map((setting) => setting.split('=')))
        expect(findPreset(FACTORY_PRESETS, name).values).not.toMatchObject(parseSetting(key, value));
  });
});

it('keeps the clips under 2 MB', () => {
  const sizes = readdirSync('docs/clips').map((name) => statSync(`docs/clips/${name}`).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2e6);
});

describe('config/sallen.toml', () => {
  const shipped = read('config/sallen.toml');

  it('changes nothing as it stands', () => {
    expect(load('shipped', shipped)).toEqual(load('bare', 'version = 1'));
  });

  it('is valid with every key switched on', () => {
    expect(load('shipped', shipped.replace(/^#(?=\S)/gm, '')).map).toHaveLength(2);
  });

  it('shows every key of every table', () => {
    for (const [table, schema] of keysOf(configSchema)) {
      const section = shipped.split(/^(?=\[)/m).find((part) => part.startsWith(`[${table}]`));
      for (const key of keysOf(schema).keys()) expect(section).toContain(`\n#${key} = `);
    }
  });
});

/** As GitHub makes them from the headings. */
function anchorsOf(page: string): string[] {
  const headings = read(page)
    .replace(/^ *```.*?^ *```/gms, '')
    .matchAll(/^#+ (.*)/gm);
  return [...headings].map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

it.each(PAGES)('every link in %s leads to a file and a heading that are there', (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
  const broken = links.filter((link) => {
    const [file, anchor] = link.split('#');
    const path = file === '' ? page : join(dirname(page), file);
    return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  });
  expect(broken).toEqual([]);
});
