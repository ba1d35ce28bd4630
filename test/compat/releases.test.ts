/** If one of these fails, mend the product and leave the recording alone: see docs/development/compatibility.md. */

import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createUser, launch } from './build.js';
import { findBreaks } from './compare.js';
import { INTERFACE_PROBES, observe, STORED_PROBES } from './probes/index.js';
import { RELEASES, THIS_BUILD } from './releases.js';
import { differenceDb, levelsOf, render, RENDERS, samplesOf } from './renders.js';

/** The others wait for the next release to record them. */
const RECORDED_PROBES = Object.entries(INTERFACE_PROBES).filter(([name]) =>
  RELEASES.some(({ probes }) => probes.includes(name)),
);

it.each(RECORDED_PROBES)("this build keeps every release's %s", async (name, probe) => {
  const found = await observe(probe, THIS_BUILD);
  const recorded = RELEASES.filter(({ probes }) => probes.includes(name));
  expect(recorded.flatMap(({ version, read }) => findBreaks(read(name), found, [version]))).toEqual([]);
});

describe.each(RELEASES)('with the files of release $version', ({ folder, read, probes, renders }) => {
  const stored = Object.entries(STORED_PROBES).filter(([name]) => probes.includes(name));

  it('everything that was recorded is still checked', () => {
    expect(Object.keys({ ...INTERFACE_PROBES, ...STORED_PROBES })).toEqual(expect.arrayContaining(probes));
    expect(RENDERS.map(({ name }) => name)).toEqual(expect.arrayContaining(renders));
  });

  it.each(stored)('this build finds all that is in %s.json', async (name, probe) => {
    expect(findBreaks(read(name), await observe(probe, THIS_BUILD, folder))).toEqual([]);
  });

  it.each(RENDERS.filter(({ name }) => renders.includes(name)))(
    'the render $name differs by less than $toleranceDb dB',
    async (what) => {
      const { name, toleranceDb, byLevel } = what;
      const recorded = samplesOf(readFileSync(join(folder, `render-${name}.wav`)));
      const found = samplesOf(await render(THIS_BUILD, folder, what));
      expect(found).toHaveLength(recorded.length);
      const [before, now] = byLevel ? [recorded, found].map(levelsOf) : [recorded, found];
      expect(differenceDb(before, now)).toBeLessThan(toleranceDb);
    },
  );
});

it("a user's preset keeps its number when a later factory preset has the same name", async () => {
  const first = RELEASES.find(({ version }) => version === '0.1.0')!;
  const released = Object.values(first.read<{ factory: Record<string, string> }>('presets').factory);
  const { presets } = await (await launch(createUser(THIS_BUILD))).status();
  const later = presets.map(({ name }) => name).filter((name) => !released.includes(name));
  const half = Math.ceil(later.length / 2);
  const configured = [...later.slice(0, half), 'configured'];
  const saved = [...later.slice(half), 'saved'];

  const user = createUser(THIS_BUILD);
  appendFileSync(user.configPath, configured.map((name) => `[[preset]]\nname = "${name}"\n`).join(''));
  const state = {
    version: 1,
    parameters: {},
    presets: saved.map((name) => ({ name, values: {} })),
    mappings: [],
  };
  writeFileSync(user.statePath, JSON.stringify(state));
  const own = (await (await launch(user)).status()).presets.filter(({ source }) => source !== 'factory');
  expect(own.map(({ number, name }) => [number, name])).toEqual(
    [...configured, ...saved].map((name, index) => [released.length + 1 + index, name]),
  );
});
