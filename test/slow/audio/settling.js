// Runs inside the virtual machine: the loopback card with the faults of quirks.c, and with some of its own.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { api, feed, gain, RATE, startDaemon } from './pedal.js';

const LD_PRELOAD = `${process.cwd()}/build/quirks.so`;
const FLAGS = ['--rate', `${RATE}`, '--set', 'q=0.5', '--state-dir', '/tmp/settling'];
const PLAYING = /Playing \\"/;

export async function settle(card) {
  const facts = {};
  const hardware = (pcm) => readFileSync(`/proc/asound/card${card}/${pcm}/sub0/hw_params`, 'utf8');

  let daemon = startDaemon(FLAGS, { LD_PRELOAD, LONG_PERIODS: 'D0p', NO_EXACT_RATE: 'pcmC' });
  facts.settled = await daemon.says(/Settled/);
  facts.longPeriods = await daemon.says(PLAYING);
  facts.longHardware = ['pcm0c', 'pcm0p'].map(hardware);
  facts.tooShort = await api('audio/choose', { frames: 128 });
  facts.wentBack = (await api('audio')).audio.stream;
  // With the periods fixed, the emulator's xruns do not lead to another buffer in the middle of the tone.
  facts.fourPeriods = (await api('audio/choose', { periods: 4 })).audio.stream;
  facts.longGain = await gain(card);
  await api('audio/choose', { periods: null });
  await daemon.stop();

  daemon = startDaemon(FLAGS, { LD_PRELOAD, REFUSES_PROBE: 'pcmC' });
  facts.remembered = await daemon.says(/remembered/);
  facts.dropped = await daemon.says(PLAYING);
  await api('audio/reset', {});
  await daemon.logs(/128 frames/);
  let stepped;
  void daemon.says(/Stepping up/).then((line) => (stepped = line));
  while (!stepped) {
    process.kill(daemon.pid, 'SIGSTOP');
    await sleep(300);
    process.kill(daemon.pid, 'SIGCONT');
    await sleep(500);
  }
  facts.stepped = [stepped, await daemon.says(PLAYING)];
  await daemon.stop();

  // PortAudio knows no 24 bits in 4 bytes.
  const stop = await feed(card, '/dev/zero', '-f', 'S24_LE');
  const flags = [...FLAGS, '--input-device', `hw:${card},0`, '--periods', '4'];
  daemon = startDaemon(flags, { LD_PRELOAD, ONLY_IEC958: 'D0p' });
  facts.passedOver = await daemon.says(/Passed over/);
  facts.plug = await daemon.says(/Settled/);
  facts.gaveWay = await daemon.says(PLAYING);
  await Promise.all([daemon.stop(), stop()]);
  return facts;
}
