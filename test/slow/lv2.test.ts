// The plug-in in a lilv host, against `sallen render`. test/platforms/lv2.test.ts has other hosts and the package.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { FACTORY_PRESETS } from '../../src/control/presets/factory.js';
import { buildHost, buildPlugin, MONO, STEREO } from '../support/lv2.js';
import { MAIN } from '../support/process.js';
import { dB, guitar, minus, peakOf, signal, sine } from '../support/signals.js';
import { floatWav, readWav } from '../support/wav.js';

const FRAMES = 48_000;
const GUITAR = guitar(FRAMES);
const INPUTS = { [MONO]: GUITAR, [STEREO]: signal(2 * FRAMES, (n) => GUITAR[n >> 1] * (n % 2 ? -0.5 : 1)) };
const preset = (name: string) => `preset urn:sallen:preset:${name}`;

const folder = mkdtempSync(join(tmpdir(), 'sallen-test-'));
let host: ReturnType<typeof buildHost>;
afterAll(() => rmSync(folder, { recursive: true, force: true }));
beforeAll(() => {
  buildPlugin(join(folder, 'lv2'));
  host = buildHost(folder);
});

async function expectAsRendered(script: string, flags: string, uri = STEREO, rate = 48_000) {
  const input = INPUTS[uri];
  writeFileSync(join(folder, 'in.wav'), floatWav(input, input.length / FRAMES, rate));
  const command = `render in.wav out.wav --config /dev/null --state-dir . ${flags}`;
  execFileSync(process.execPath, [MAIN, ...command.trim().split(/\s+/)], { cwd: folder });
  const rendered = (await readWav(join(folder, 'out.wav'))).samples;
  const { samples, ...report } = host(uri, input, `block 0 ${script}`, rate);
  expect(samples).toHaveLength(rendered.length);
  expect(peakOf(rendered)).toBeGreaterThan(0.001);
  expect(dB(peakOf(minus(samples, rendered)) / peakOf(rendered))).toBeLessThan(-100);
  expect(report).toMatchObject({ allocations: 0, signalHandlers: 0 });
}

// Layouts, rates and buffers take turns.
it.each(FACTORY_PRESETS.map(({ name }, n) => [name, n] as const))('plays %s as render does', (name, n) =>
  expectAsRendered(
    `${n % 3 ? '' : 'in-place'} ${preset(name)} midi 0 144 45 100 run ${FRAMES}`,
    `--preset ${name} --note 45`,
    n % 2 ? MONO : STEREO,
    [48_000, 44_100, 96_000, 88_200, 192_000][n % 5],
  ),
);

it('glides to a port, crossfades to a preset, and fades to its input when it is not enabled', () =>
  expectAsRendered(
    `others 40 run 12000 set cutoff 1e9 set q nan run 12000 ${preset('growl')} run 12000 set enabled 0 run 12000`,
    '--at 0.25:cutoff=20k --at 0.5:preset=growl --at 0.75:bypass=on',
  ));

it('follows the newest key at its own frame, the key under it, and the wheel', () =>
  expectAsRendered(
    `${preset('key-resonance')} midi 0 144 40 100 midi 12000 147 52 100 midi 24000 147 52 0
    midi 36000 224 127 127 run ${FRAMES}`,
    '--preset key-resonance --note 40 --at 0.25:note=52 --at 0.5:note=40 --at 0.75:note=42',
  ));

it('holds the synth with the sustain pedal, and lets go of it with the pedal or at all notes off', () => {
  const sounds = (events: string) => {
    const script = `set synth_level 1 set instrument_level 0 midi 0 144 45 100 ${events} run ${FRAMES}`;
    return peakOf(host(MONO, new Float32Array(FRAMES), script).samples.subarray(-1000)) > 0.001;
  };
  const held = 'midi 1 176 64 127 midi 2 128 45 0';
  const endings = ['', 'midi 2 128 45 0', held, `${held} midi 3 176 64 0`, 'midi 2 176 123 0'];
  expect(endings.map(sounds)).toEqual([true, false, true, false, false]);
});

it.each([
  ['4/4', 'time 0 1 90 4 4 2 1.5', '--set tempo=90 --set lfo.division=4/1 --bar-at -6.333333333333333'],
  ['6/8', 'time 0 1 180 8 6 1 3', '--set tempo=90 --set lfo.division=4/1 --bar-at -3'],
  ['a count-in', 'time 0 1 120 4 4 -1 3', '--set lfo.division=4/1 --bar-at 0.5'],
  ['a host that stands still', 'time 0 0 90 4 4 2 1.5', '--set tempo=90 --set lfo.division=4/1'],
])("takes the host's tempo and place in %s", (_, position, flags) =>
  expectAsRendered(
    `${preset('tempo-pulse')} set lfo_division 1 set steps_depth 1 set tempo 33 ${position} run ${FRAMES}`,
    `--preset tempo-pulse --set steps.depth=1 ${flags}`,
  ),
);

it("moves a preset's sweep with the pedal, in a session that was saved too, and else the cutoff", async () => {
  const script = 'run 24000 set pedal 0.7 run 24000';
  await expectAsRendered(`${preset('pedal-wah')} reopen ${script}`, '--preset pedal-wah --at 0.5:pedal=0.7');
  await expectAsRendered(script, '--at 0.5:pedal=0.7');
  await expectAsRendered(`set mod2_source 5 ${script}`, '--set mod2.source=pedal --at 0.5:pedal=0.7');
});

it('starts from silence each time that it is activated', () => {
  const input = Float32Array.from([...INPUTS[MONO], ...INPUTS[MONO]]);
  const { samples } = host(MONO, input, `${preset('growl')} run ${FRAMES} reactivate run ${FRAMES}`);
  expect(peakOf(samples)).toBeGreaterThan(0.01);
  expect(peakOf(minus(samples.subarray(FRAMES), samples))).toBe(0);
});

it.each(['', 'set drive 6', 'set drive 6 set enabled 0'])('reports the delay that it has: %s', (script) => {
  const tone = sine(1000, 4800);
  const { samples, latency } = host(MONO, tone, `set mode 0.5 set band 1 ${script} run 4800`);
  const matches = signal(24, (lag) =>
    tone.subarray(2400, 4320).reduce((sum, x, n) => sum + x * samples[2400 + n + lag], 0),
  );
  expect(latency).toBe(matches.indexOf(Math.max(...matches)));
});

it('is valid by the specifications', () => {
  const bundle = join(folder, 'lv2/sallen.lv2');
  const files = readdirSync(bundle).filter((name) => name.endsWith('.ttl'));
  const { stdout, stderr } = spawnSync('lv2_validate', files, { cwd: bundle, encoding: 'utf8' });
  expect(stderr + stdout).toMatch(/^Found 0 errors/m);
});
