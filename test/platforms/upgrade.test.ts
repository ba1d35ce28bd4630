// From the last release's package to this one, in a bare Debian 13. The pedal plays on JACK's dummy driver.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Status } from '../../src/control/pedal/status.js';
import { scratchDir } from '../support/scratch.js';
import { dB, rmsOf } from '../support/signals.js';
import { readWav } from '../support/wav.js';
import { copyOf, enter, INSTALL, minimalDebian } from './debian-root.js';
import { putLaterPackage, putPackage, releasedPackage } from './debs.js';

/** Runs its argument beside a pedal, then records what that makes of a tone of 240 Hz. */
const PLAY = `set -e
ip link set lo up
jackd -r -d dummy -r 48000 -p 1024 >/dev/null 2>&1 &
jack_wait -w
sallen run --state-dir /var/lib/sallen 2>/srv/log & pedal=$!
until sallen status --json 2>/dev/null | grep -q '"state": *"running"'; do kill -0 $pedal; sleep 1; done
eval "$1"
jack_simple_client &
until jack_connect jack_simple_client:output1 sallen:in_0; do sleep 1; done
jack_rec -f /srv/heard.wav -d 3 jack_simple_client:output1 sallen:out_0
sallen status --json >/srv/status
kill $pedal; wait $pedal`;

const PREPARE = `sallen preset load growl; sallen set q=7; sallen preset save encore
  sallen preset load synth-low-pass; sallen preset save intro
  sallen set cutoff=120; sallen preset save "Zoë dark"; sallen set level=-3`;

test("the release's presets and knobs are there after an upgrade, and sound the same", async () => {
  const root = await copyOf(await minimalDebian(), scratchDir());
  const srv = join(root, 'srv');
  copyFileSync(await releasedPackage(), join(srv, 'released.deb'));
  await putPackage('amd64', srv);
  await putLaterPackage(srv);
  writeFileSync(join(srv, 'play'), PLAY);
  const play = async (before = '') => {
    await enter(root, 'root', `timeout 600 unshare --net bash /srv/play '${before}'`);
    const { presets, parameters }: Status = JSON.parse(readFileSync(join(srv, 'status'), 'utf8'));
    const { samples } = await readWav(join(srv, 'heard.wav'));
    const [input, output] = [0, 1].map((side) =>
      rmsOf(samples.slice(-96_000).filter((_, i) => i % 2 === side)),
    );
    const saved = presets.flatMap(({ number, name, source }) => (source === 'saved' ? { number, name } : []));
    return { saved, parameters, gainDb: dB(output / input) };
  };

  await enter(
    root,
    'root',
    `apt-get -qq update; ${INSTALL} /srv/released.deb jackd2 jack-example-tools iproute2`,
  );
  const before = await play(PREPARE);
  expect(before.saved).toHaveLength(3);
  expect(before.gainDb).toBeLessThan(-3);

  await enter(root, 'root', `${INSTALL} /srv/later.deb`);
  const after = await play();
  expect(after).toMatchObject({ saved: before.saved, parameters: before.parameters });
  expect(after.gainDb).toBeCloseTo(before.gainDb, 0);
  expect((await play('sallen preset load encore')).parameters.q).toBe(7);
});
