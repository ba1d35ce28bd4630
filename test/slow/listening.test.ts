/** The built daemon on a real JACK server, with a tone at its input. */

import { afterAll, beforeAll, expect, it } from 'vitest';
import { startDaemon } from '../support/daemon.js';
import { startJack, type Jack } from '../support/jack.js';
import { MAIN, start } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';
import { peakOf, RATE, sine } from '../support/signals.js';
import { until } from '../support/until.js';
import { openPeer } from '../control/osc/rig.js';

/** 13.7 cents flat of E2, at −18 dBFS. */
const tone = (seconds: number) => sine(81.76, seconds * RATE, 0.126);

let jack: Jack;
beforeAll(async () => void (jack = await startJack({ frames: 1024 })));
afterAll(() => jack.stop());

/** Plays the tone again and again until `work` is done. */
async function whilePlaying<T>(work: () => Promise<T>): Promise<T> {
  let done = false;
  const playing = (async () => {
    while (!done) await jack.play(tone(3));
  })();
  return work().finally(() => ((done = true), playing));
}

it('sallen tuner mutes the pedal and shows the note, as does OSC, and Ctrl-C brings the sound back', async () => {
  const daemon = await startDaemon({ jack, args: ['--set', 'follow=guitar'] });
  const tuner = start(process.execPath, [MAIN, 'tuner', '--http-port', `${daemon.httpPort}`], daemon.env);
  await until(() => tuner.output.stdout.includes('Play one string'));
  const peer = await openPeer(daemon.oscPort);
  await whilePlaying(async () => {
    await until(() => /^E2 +-+#-+\|-+ +-13\.\d cents +81\.76 Hz +flat$/m.test(tuner.output.stdout));
    await until(async () => (await peer.ask('/sallen/tuner/display'))[0] === 'E2 -14');
    await until(async () => (await daemon.status()).pitch?.name === 'E2');
  });
  expect(peakOf(await jack.play(tone(0.2)))).toBe(0);
  expect(await tuner.stop('SIGINT')).toBe(0);
  expect(peakOf(await jack.play(tone(0.2)))).toBeGreaterThan(0.1);
});

it('sallen trim measures the input, and after a restart trim is kept but mute and tuner are off', async () => {
  const args = ['--state-dir', scratchDir()];
  const first = await startDaemon({ jack, args });
  await first.cli('set', 'mute=on', 'tuner=on', 'tuner.reference=442');
  const { stdout } = await whilePlaying(() => first.cli('trim', '--json'));
  expect(JSON.parse(stdout)).toMatchObject({ trim: 12, advice: null });
  await first.stop();

  const second = await startDaemon({ args });
  const kept = { trim: 12, 'tuner.reference': 442, mute: 0, tuner: 0 };
  expect((await second.status()).parameters).toMatchObject(kept);
  for (const command of ['tuner', 'trim']) {
    expect(await second.cli(command)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no audio'),
    });
  }
});
