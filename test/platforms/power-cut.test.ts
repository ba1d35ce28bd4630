// Cuts the guest's power while the pedal saves to ext4, and boots it again. CUTS=N changes how often.
// The guest's clock counts instructions, so that a busy host does not make the pedal late.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import type { Status } from '../../src/control/pedal/status.js';
import { shell } from '../support/package.js';
import { scratchDir } from '../support/scratch.js';
import { copyOf, enter } from './debian-root.js';
import { putPackage } from './debs.js';
import { Guest, guestDebian, makeDisk } from './guest.js';

const CUTS = Number(process.env.CUTS ?? 20);
const PROMISED_SECONDS = 2;
/** On the slow disk below, a save takes about this long. */
const SAVE_MS = 400;
const MACHINE = {
  kernel: 'init=/srv/init',
  drive: ',throttling.iops-write=20',
  // 500 million instructions a second.
  qemu: ['-icount', 'shift=1'],
};

/** When, in the guest's seconds, the pedal took each cutoff. */
type Steps = Map<number, number>;

async function expectLine(guest: Guest, word: string): Promise<string> {
  const line = await guest.nextLine();
  if (!line?.startsWith(`${word} `)) throw new Error(`Expected "${word}", not "${line}":\n${guest.console}`);
  return line.slice(word.length + 1);
}

/** Lets two saves pass, and cuts `delayMs` into the third. */
async function cutDuringSave(guest: Guest, delayMs: number): Promise<Steps> {
  const steps: Steps = new Map();
  let [saves, wasSaving] = [0, true];
  let cut: Promise<void> | undefined;
  for (let line; (line = await guest.nextLine()) !== undefined;) {
    // The cut may fall inside a line.
    const [, cutoff, seconds, saving] = /^step (\d+) (\S+) ([01])$/.exec(line) ?? [];
    if (!saving) continue;
    steps.set(Number(cutoff), Number(seconds));
    if (saving === '1' && !wasSaving && ++saves === 3) cut = sleep(delayMs).then(() => guest.cutPower());
    wasSaving = saving === '1';
  }
  if (!cut) throw new Error(`The guest ended by itself:\n${guest.console}`);
  await cut;
  return steps;
}

test(`after each of ${CUTS} power cuts during a save, the state opens and at most 2 s are lost`, async () => {
  const root = await copyOf(await guestDebian(), scratchDir());
  await putPackage('amd64', join(root, 'srv'));
  await enter(root, 'root', 'DEBIAN_FRONTEND=noninteractive dpkg -i /srv/amd64.deb');
  cpSync('test/platforms/power-cut-init', join(root, 'srv/init'));
  const disk = await makeDisk(root);

  let guest: Guest;
  onTestFinished(() => guest.cutPower());
  let steps: Steps | undefined;
  for (let cuts = 0; ; cuts++) {
    guest = new Guest(root, MACHINE);
    const { parameters, presets } = JSON.parse(await expectLine(guest, 'found')) as Status;
    const log = await expectLine(guest, 'log');
    if (steps) {
      const opened = /Restored the knobs|Loaded the previous/.exec(log)?.[0];
      const end = Math.max(...steps.values());
      const lostSeconds = end - (steps.get(parameters.cutoff + 1) ?? end);
      console.log(`cut ${cuts}: ${lostSeconds.toFixed(2)} s lost. ${opened}`);
      expect(opened, log).toBeDefined();
      expect(log).not.toContain('damaged');
      expect([...steps.keys()]).toContain(parameters.cutoff);
      expect(presets.map(({ name }) => name)).toContain('take');
      expect.soft(lostSeconds).toBeLessThanOrEqual(PROMISED_SECONDS);
    }
    if (cuts === CUTS) break;
    steps = await cutDuringSave(guest, (SAVE_MS * cuts) / CUTS);
    // Otherwise the disk would not have seen a power cut.
    expect((await shell('.', `dumpe2fs -h ${disk}`)).stdout).toContain('needs_recovery');
  }
});
