// Cuts the guest's power while the state is being saved to ext4, and opens it again. CUTS=N changes how often.
// The guest's clock counts instructions, so that a busy host does not make a save late. To spare the boots, each
// start is from one image of the guest's memory, taken before the data disk was ever mounted.
import { cpSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { shell } from '../support/package.js';
import { scratchDir } from '../support/scratch.js';
import { copyOf } from './debian-root.js';
import { putPackage } from './debs.js';
import { Guest, guestDebian, makeDisk } from './guest.js';

const CUTS = Number(process.env.CUTS ?? 20);
const PROMISED_SECONDS = 2;
/** A slow card. */
const WRITES_PER_SECOND = 20;
/** The cuts are spread over this long from the start of a save. The later ones may come just after its end. */
const SAVE_MS = 400;
const INIT = `#!/bin/sh
exec <>/dev/ttyS1 >&0
stty raw -echo
exec /usr/bin/node /srv/player.mjs
`;

/** When, in the guest's seconds, each cutoff was set. */
type Steps = Map<number, number>;

/** The rest of the next line that starts with `word`. */
async function awaitLine(guest: Guest, word: string): Promise<string> {
  for (let line; (line = await guest.nextLine()) !== undefined;)
    if (line.startsWith(word)) return line.slice(word.length);
  throw new Error(`The guest ended before "${word}":\n${guest.console}`);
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

test(`after each of ${CUTS} power cuts in or just after a save, the state opens and at most 2 s are lost`, async () => {
  const folder = scratchDir();
  const [data, memory, monitor] = ['data.img', 'memory', 'monitor'].map((name) => join(folder, name));
  const root = await copyOf(await guestDebian(), folder);
  await shell('.', `dpkg-deb -x ${await putPackage('amd64', folder)} ${root}`);
  cpSync('test/platforms/power-cut-player.js', join(root, 'srv/player.mjs'));
  writeFileSync(join(root, 'srv/init'), INIT, { mode: 0o755 });
  await makeDisk(root);
  await shell('.', `mke2fs -q -t ext4 -b 4096 -E lazy_itable_init=0 ${data} 64M`);

  const start = (...more: string[]) =>
    new Guest(root, {
      kernel: 'ro fsck.mode=skip init=/srv/init',
      qemu: [
        // 500 million instructions a second.
        ...['-m', '512', '-icount', 'shift=1'],
        ...['-drive', `file=${data},format=raw,if=virtio,throttling.iops-write=${WRITES_PER_SECOND}`],
        ...more,
      ],
    });
  let guest = start('-monitor', `unix:${monitor},server,nowait`);
  onTestFinished(() => guest.cutPower());
  await awaitLine(guest, 'ready');
  connect(monitor).resume().write(`migrate "exec:cat >${memory}"\nquit\n`);
  await guest.ended;

  let steps: Steps | undefined;
  for (let cuts = 0; ; cuts++) {
    guest = start('-incoming', `exec:cat ${memory}`);
    await awaitLine(guest, 'ready');
    guest.send('go');
    const { cutoff, presets, log } = JSON.parse(await awaitLine(guest, 'found '));
    if (steps) {
      const opened = /Restored the knobs|Loaded the previous/.exec(log)?.[0];
      const end = Math.max(...steps.values());
      const lostSeconds = end - (steps.get(cutoff + 1) ?? end);
      console.log(`cut ${cuts}: ${lostSeconds.toFixed(2)} s lost. ${opened}`);
      expect(opened, log).toBeDefined();
      expect(log).not.toContain('damaged');
      expect([...steps.keys()]).toContain(cutoff);
      expect(presets).toContain('take');
      expect.soft(lostSeconds).toBeLessThanOrEqual(PROMISED_SECONDS);
    }
    if (cuts === CUTS) break;
    steps = await cutDuringSave(guest, (SAVE_MS * cuts) / CUTS);
    // Otherwise the disk would not have seen a power cut.
    expect((await shell('.', `dumpe2fs -h ${data}`)).stdout).toContain('needs_recovery');
  }
});
