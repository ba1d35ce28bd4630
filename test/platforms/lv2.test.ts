// The plug-in's packages, and the plug-in from them in other people's hosts. Needs root.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeLv2Preset } from '../../src/cli/preset-values.js';
import { FACTORY_PRESETS } from '../../src/control/presets/factory.js';
import { MONO, STEREO } from '../support/lv2.js';
import { shell } from '../support/package.js';
import { MAIN } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';
import { dB, guitar, minus, peakOf } from '../support/signals.js';
import { floatWav, readWav } from '../support/wav.js';
import { CACHE } from './cache.js';
import { copyOf, debianWith, enter, INSTALL, minimalDebian } from './debian-root.js';

const folder = mkdtempSync(join(tmpdir(), 'sallen-test-'));
const inHost = (command: string, arch = 'amd64') =>
  shell(folder, command, {
    HOME: folder,
    LV2_PATH: `${folder}/${arch}/usr/lib/lv2:${folder}/own:/usr/lib/lv2`,
  });

afterAll(() => rmSync(folder, { recursive: true, force: true }));
beforeAll(async () => {
  for (const arch of ['amd64', 'arm64']) {
    const built = process.env.SALLEN_DEBS;
    await shell(
      '.',
      built
        ? `cp ${built}/sallen-lv2_*_${arch}.deb ${folder}`
        : `npm run deb -- --lv2 --arch ${arch} --out ${folder}`,
    );
    await shell(folder, `mv sallen-lv2_*_${arch}.deb ${arch}.deb && dpkg-deb -x ${arch}.deb ${arch}`);
  }
  writeFileSync(join(folder, 'in.wav'), floatWav(guitar(48_000)));
  await writeLv2Preset({ name: 'Quiet "é"', values: { level: -40 } }, join(folder, 'own'));
});

async function expectAsRendered(samples: Float32Array, flags: string) {
  await shell(folder, `node ${MAIN} render in.wav rendered.wav --config /dev/null --state-dir . ${flags}`);
  const rendered = (await readWav(join(folder, 'rendered.wav'))).samples;
  expect(samples).toHaveLength(rendered.length);
  expect(dB(peakOf(minus(samples, rendered)) / peakOf(rendered)), flags).toBeLessThan(-100);
}

test('lintian has no error and no warning for either package', async () => {
  const root = await copyOf(await debianWith('lintian', `${INSTALL} lintian`), scratchDir());
  await shell(folder, `cp amd64.deb arm64.deb ${root}/srv`);
  expect(await enter(root, 'root', 'lintian --allow-root --fail-on error,warning /srv/*.deb')).toBe('');
});

test('it installs and plays in a Debian that has no Node', async () => {
  const root = await copyOf(await minimalDebian(), scratchDir());
  await shell(folder, `cp amd64.deb in.wav ${root}/srv`);
  await enter(
    root,
    'root',
    `apt-get -qq update; cd /srv && ${INSTALL} ./amd64.deb lilv-utils && ! command -v node &&
    lv2apply -i in.wav -o out.wav -c cutoff 400 -c drive 12 ${MONO}`,
  );
  await expectAsRendered(
    (await readWav(join(root, 'srv/out.wav'))).samples,
    '--set cutoff=400 --set drive=12',
  );
});

test('it plays a preset in lv2file', async () => {
  await inHost(`lv2file -i in.wav -o out.wav -P auto-wah ${MONO}`);
  await expectAsRendered((await readWav(join(folder, 'out.wav'))).samples, '--preset auto-wah');
});

test('it plays MIDI notes in jalv, under JACK', async () => {
  const script = `export JACK_DEFAULT_SERVER=sallen-lv2-$$ JACK_NO_START_SERVER=1
    jackd -n $JACK_DEFAULT_SERVER -r -S -d dummy -r 48000 -p 2048 & server=$!
    trap 'kill $server' EXIT
    jack_wait -w -t 30
    until [ -e over ]; do sleep 0.2; done | jalv -n pedal -c synth_level=1 -c instrument_level=0 ${MONO} &
    jack_midiseq keys 24000 0 45 20000 & keys=$!
    trap 'touch over; kill $keys $server' EXIT
    for try in $(seq 100); do jack_connect keys:out pedal:events && break; sleep 0.2; done
    jack_rec -f jalv.wav -d 2 -b 32 pedal:out`;
  await inHost(`(${script}) >jalv.log 2>&1 || { cat jalv.log; false; }`);
  const { samples } = await readWav(join(folder, 'jalv.wav'));
  expect(peakOf(samples)).toBeGreaterThan(0.01);
});

test("it plays a factory preset and a player's own in Ardour", async () => {
  const script = resolve('test/platforms/lv2-ardour.lua');
  const { stdout } = await inHost(`/usr/bin/ardour*-lua ${script} ${folder} ${STEREO} auto-wah 'Quiet "é"'`);
  const [wah, quiet] = [...stdout.matchAll(/^peak\s.*\s(\S+)\s*$/gm)].map(([, peak]) => Number(peak));
  expect(wah).toBeGreaterThan(-20);
  expect(quiet).toBeGreaterThan(-70);
  expect(quiet).toBeLessThan(wah - 30);
});

test('on arm64, every factory preset plays as this host renders it', async () => {
  const sysroot = join(CACHE, 'sysroot-arm64-lilv');
  await shell('.', `scripts/deb/sysroot arm64 ${sysroot} liblilv-dev`);
  const libraries = `${sysroot}/usr/lib/aarch64-linux-gnu`;
  await shell(
    '.',
    `aarch64-linux-gnu-gcc -I/usr/include/lilv-0 -idirafter /usr/include test/support/lv2-host.c \
    -L${libraries} -Wl,-rpath-link,${libraries} -llilv-0 -o ${folder}/host`,
  );
  writeFileSync(join(folder, 'in.raw'), guitar(48_000));
  for (const { name } of FACTORY_PRESETS) {
    const script = `block 0 preset urn:sallen:preset:${name} midi 0 144 45 100 run 48000`;
    await inHost(`qemu-aarch64 -L ${sysroot} host ${MONO} 48000 ${script} <in.raw >out.raw`, 'arm64');
    const samples = new Float32Array(Uint8Array.from(readFileSync(join(folder, 'out.raw'))).buffer);
    await expectAsRendered(samples, `--preset ${name} --note 45`);
  }
});
