import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { runInAlsaVm } from '../../support/alsa-vm.js';

/** A cycle takes seconds under emulation. CYCLES=50 is the long version. */
const CYCLES = Number(process.env.CYCLES ?? 6);
const SECONDS = 1200 + 10 * CYCLES;

let facts;

async function gatherFacts() {
  execFileSync('cc', [
    '-shared',
    '-fPIC',
    '-Wall',
    'test/slow/audio/quirks.c',
    '-o',
    'build/quirks.so',
    '-ldl',
  ]);
  const output = await runInAlsaVm(`node test/slow/audio/guest.js ${CYCLES}`, {
    seconds: SECONDS,
  });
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
  const [before, after] = [facts.held[1], facts.held.at(-1)];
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

test('an output that needs long periods gets them on both sides, and the log has the true latency', () => {
  const { settled, longPeriods, longHardware, longGain, fourPeriods } = facts.settling;
  expect(settled).toContain('Settled on 480 frames × 2 periods.');
  expect(longPeriods).toContain('8000 Hz, 480 frames, 120.0 ms latency');
  for (const side of longHardware) expect(side).toMatch(/period_size: 480\nbuffer_size: 960\n/);
  expect(fourPeriods).toMatchObject({ frames: 480, periods: 4, latencyMs: 240 });
  expect(longGain).toBeCloseTo(0.5, 3);
});

test("a card that gives no exact rate stays in PortAudio's list, and one that its probe drops still plays", () => {
  // PortAudio shortens the name of a device that it lists.
  expect(facts.settling.longPeriods).toContain('"Loopback: PCM (hw:0,0)"');
  expect(facts.settling.dropped).toContain('"Loopback: Loopback PCM (hw:0,0)"');
});

test('a buffer that is chosen and does not play is taken back', () => {
  expect(facts.settling.tooShort.error).toMatch(/needs periods of 480 frames or more.* plays as before/);
  expect(facts.settling.wentBack.frames).toBe(480);
});

test('the next start remembers the buffer', () => {
  expect(facts.settling.remembered).toMatch(/^Using 480 frames × [23] periods, as remembered for "Loopback"/);
});

test('after lasting xruns it plays with a longer buffer', () => {
  const [said, playing] = facts.settling.stepped;
  const [, frames, periods] = /Stepping up to (\d+) frames × (\d) periods/.exec(said)!.map(Number);
  expect(frames * periods).toBeGreaterThan(256);
  expect(playing).toContain(`${frames} frames, ${((frames * periods) / 8).toFixed(1)} ms latency`);
});

test('an unnamed output that will not open gives way, and an unknown format goes through the plug layer', () => {
  const { passedOver, plug, gaveWay } = facts.settling;
  expect(passedOver).toMatch(/^Passed over an output. "Loopback: PCM \(hw:0,0\)" did not open/);
  expect(plug).toContain("through ALSA's plug layer");
  expect(gaveWay).toContain('(hw:0,0)" into "Loopback: PCM (hw:0,1)"');
});
