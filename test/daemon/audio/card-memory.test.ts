import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CardMemory } from '../../../src/daemon/audio/card-memory.js';
import { scratchDir } from '../../support/scratch.js';

const VERSION_1 = readFileSync(new URL('../../fixtures/card-memory/version-1.json', import.meta.url), 'utf8');
const CABLE = {
  host: 'ALSA',
  input: 'Rocksmith USB Guitar Adapter',
  output: 'bcm2835 Headphones',
  frames: 480,
  periods: 2,
  plug: false,
} as const;

function memoryOf(text: string | undefined, dir = scratchDir()) {
  const path = join(dir, 'cards.json');
  if (text !== undefined) writeFileSync(path, text);
  const warnings: string[] = [];
  const memory = new CardMemory(dir, { warn: (message: string) => void warnings.push(message) });
  return { memory, warnings, written: () => memory.close().then(() => readFileSync(path, 'utf8')) };
}

test('a file of version 1 opens whole, and is what is written', async () => {
  expect(memoryOf(VERSION_1).memory.cards).toEqual([CABLE]);
  const { memory, warnings, written } = memoryOf(undefined);
  memory.remember({ ...CABLE, frames: 256 });
  memory.remember(CABLE);
  expect([await written(), warnings]).toEqual([VERSION_1, []]);
});

test.each(['', '{"version":1,"cards":[{', VERSION_1.replace('480', '0')])(
  'the damaged file %j is replaced',
  async (text) => {
    const { memory, warnings, written } = memoryOf(text);
    expect([memory.cards, warnings]).toEqual([[], [expect.stringContaining('is damaged')]]);
    memory.remember(CABLE);
    expect(await written()).toBe(VERSION_1);
  },
);

test('a file from a newer sallen is left as it is', async () => {
  const newer = '{"version":2,"cards":{}}';
  const { memory, warnings, written } = memoryOf(newer);
  memory.remember(CABLE);
  expect([await written(), warnings]).toEqual([newer, [expect.stringContaining('newer sallen')]]);
});

test('without a folder to write to, it remembers until it ends and says so', async () => {
  const { memory, warnings } = memoryOf(undefined, join(scratchDir(), 'absent'));
  memory.remember(CABLE);
  await memory.close();
  expect([memory.cards, warnings]).toEqual([[CABLE], [expect.stringContaining('cards.json')]]);
});
