/** If one of these fails, mend the product and leave the recording alone: see docs/compatibility.md. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findBreaks } from './compare.js';
import { INTERFACE_PROBES, observe, STORED_PROBES } from './probes/index.js';
import { RELEASES, THIS_BUILD } from './releases.js';
import { differenceDb, render, RENDERS, samplesOf } from './renders.js';

it.each(Object.entries(INTERFACE_PROBES))("this build keeps every release's %s", async (name, probe) => {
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
    async ({ name, flags, toleranceDb }) => {
      const recorded = samplesOf(readFileSync(join(folder, `render-${name}.wav`)));
      const found = samplesOf(await render(THIS_BUILD, folder, flags));
      expect(found).toHaveLength(recorded.length);
      expect(differenceDb(recorded, found)).toBeLessThan(toleranceDb);
    },
  );
});
