import { beforeAll, expect, test } from 'vitest';
import { runInAlsaVm } from '../../support/alsa-vm.js';

/** A cycle takes seconds under emulation. CYCLES=50 is the long version. */
const CYCLES = Number(process.env.CYCLES ?? 6);
const SECONDS = 480 + 10 * CYCLES;

let facts;

async function gatherFacts() {
  const output = await runInAlsaVm(`node test/slow/audio/guest.js ${CYCLES}`, { seconds: SECONDS });
  facts = JSON.parse(/^facts (.*)/m.exec(output)![1]);
}

beforeAll(gatherFacts, (SECONDS + 60) * 1000);

test('a busy card is reported with the program that holds it', () => {
  expect(facts.busy).toMatch(/is busy: arecord \(process \d+\) holds it. Stop that program/);
});

test('once the card is free, a tone at the cutoff comes through at a gain of q', () => {
  expect(facts.gain).toBeCloseTo(0.5, 3);
});

test('after being unplugged it plays again, under another card number', () => {
  expect(facts.returned).toContain('(hw:0,0)');
  expect(facts.gainAfter).toBeCloseTo(0.5, 3);
  expect(facts.status).toBe(0);
});

test('replugging leaks no descriptor, thread or memory', () => {
  const { before, after } = facts;
  expect(after.descriptors).toBeLessThanOrEqual(before.descriptors);
  expect(after.threads).toBeLessThanOrEqual(before.threads);
  expect(after.kb - before.kb).toBeLessThan(4000);
});

test('a rate that the card refuses is named, with one that it takes', () => {
  expect(facts.wrongRate).toContain('does not run at 8000 Hz. Leave out --rate, or try --rate 44100.');
});

test('--frames 64 opens 64 × 2 on two different devices, and the log has that latency', () => {
  for (const side of facts.hardware) expect(side).toMatch(/period_size: 64\nbuffer_size: 128\n/);
  expect(facts.small).toContain('8000 Hz, 64 frames, 16.0 ms latency');
});
