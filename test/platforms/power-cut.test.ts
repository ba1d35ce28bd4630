// Cuts the guest's power while the daemon saves its state to ext4, and starts it again. CUTS=N changes how often.
// The guest's clock counts instructions, so that a busy host does not make a save late. To spare the boots, each
// start is from one image of the guest's memory, taken before the data disk was ever mounted.
import { cpSync, watch, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { shell } from '../support/package.js';
import { scratchDir } from '../support/scratch.js';
import { copyOf } from './debian-root.js';
import { putPackage } from './debs.js';
import { Guest, guestDebian, makeDisk } from './guest.js';

const CUTS = Number(process.env.CUTS ?? 20);
const PROMISED_SECONDS = 2;
/** A slow card, which leaves time to cut between two writes. */
const WRITES_PER_SECOND = 20;
/** This long after the state's file was replaced, that save is over and the next has not begun. */
const SETTLE_SECONDS = 0.4;
const INIT = `#!/bin/sh
exec <>/dev/ttyS1 >&0
stty raw -echo
ip link set lo up
HOME=/root exec /usr/bin/node /srv/player.mjs
`;

/** When, in the guest's seconds, each cutoff was set. */
type Steps = Map<number, number>;

/** The rest of the next line that starts with `word`. */
async function awaitLine(guest: Guest, word: string): Promise<string> {
  for (let line; (line = await guest.nextLine()) !== undefined;)
    if (line.startsWith(word)) return line.slice(word.length);
  throw new Error(`The guest ended before "${word}":\n${guest.console}`);
}

interface Cut {
  steps: Steps;
  /** How many writes of the interrupted save reached the disk, and how many the save before it took. */
  writes: number;
  writesPerSave: number;
}

/** Counts the writes of one save, and cuts between two writes of the next. `turn` picks which two. */
async function cutDuringSave(guest: Guest, disk: string, turn: number): Promise<Cut> {
  const cut: Cut = { steps: new Map(), writes: 0, writesPerSave: 0 };
  const watcher = watch(disk, () => {
    cut.writes++;
    if (cut.writesPerSave > 0 && cut.writes > turn % (cut.writesPerSave - 1)) void guest.cutPower();
  });
  let [saves, settlesAt] = [0, Infinity];
  let lastInode: string | undefined;
  for (let line; (line = await guest.nextLine()) !== undefined;) {
    // The cut may fall inside a line.
    const [, cutoff, seconds, inode] = /^step (\d+) (\S+) (\d+) \.$/.exec(line) ?? [];
    if (!inode) continue;
    cut.steps.set(Number(cutoff), Number(seconds));
    if (inode !== (lastInode ?? inode)) settlesAt = Number(seconds) + SETTLE_SECONDS;
    lastInode = inode;
    if (Number(seconds) < settlesAt) continue;
    // The first save also makes the folder, or follows the mount.
    if (++saves === 2) cut.writesPerSave = cut.writes;
    [cut.writes, settlesAt] = [0, Infinity];
  }
  watcher.close();
  if (cut.writesPerSave === 0) throw new Error(`The guest ended by itself:\n${guest.console}`);
  await guest.ended;
  return cut;
}

test(`after each of ${CUTS} power cuts during a save, the state opens and at most 2 s are lost`, async () => {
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

  let cut: Cut | undefined;
  for (let cuts = 0; ;) {
    guest = start('-incoming', `exec:cat ${memory}`);
    await awaitLine(guest, 'ready');
    guest.send('go');
    const { cutoff, presets, log } = JSON.parse(await awaitLine(guest, 'found '));
    if (cut) {
      const { steps, writes, writesPerSave } = cut;
      const opened = /Restored the knobs|Loaded the previous/.exec(log)?.[0];
      const end = Math.max(...steps.values());
      const lostSeconds = end - (steps.get(cutoff + 1) ?? end);
      console.log(`After write ${writes} of ${writesPerSave}: ${lostSeconds.toFixed(2)} s lost. ${opened}`);
      expect(opened, log).toBeDefined();
      expect(log).not.toContain('damaged');
      expect([...steps.keys()]).toContain(cutoff);
      expect(presets).toContain('take');
      expect.soft(lostSeconds).toBeLessThanOrEqual(PROMISED_SECONDS);
      // A cut that came too late does not count.
      if (writes < writesPerSave) cuts++;
    }
    if (cuts === CUTS) break;
    cut = await cutDuringSave(guest, data, cuts);
    // Otherwise the disk would not have seen a power cut.
    expect((await shell('.', `dumpe2fs -h ${data}`)).stdout).toContain('needs_recovery');
  }
});
