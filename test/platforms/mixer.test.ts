// The built daemon with the kernel's mixer controls, alsactl and WirePlumber. mixer.js has the scenes.
import { expect, test } from 'vitest';
import { runInAlsaVm } from '../support/alsa-vm.js';

const usb = (pcm: number, monitor: number) => ({
  'PCM Playback Volume': `${pcm}`,
  'Direct Monitor Playback Enum': `${monitor}`,
  'Line In 1-2 Phantom Power Capture Switch': 'off',
});

test('a pedal sets up a new card and keeps what the player sets, and a desktop asks', async () => {
  const printed = await runInAlsaVm('node test/platforms/mixer.js', { seconds: 3000 });
  const facts = JSON.parse(/^facts (.*)/m.exec(printed)![1]);
  expect(facts).toMatchObject({
    found: usb(108, 1),
    firstSight: { ...usb(128, 0), steps: 20 },
    turnedDown: usb(122, 0),
    restarted: usb(122, 0),
    replugged: usb(122, 0),
    upgraded: { ...usb(108, 1), hints: expect.arrayContaining([expect.stringContaining('down by 20 dB')]) },
    unasked: { 'Master Playback Volume': '101', 'Capture Volume': '31', 'Line Capture Switch': 'off' },
    hat: {
      'Master Playback Volume': '121',
      'Capture Volume': '23',
      'Line Capture Switch': 'on',
      'Mic Capture Switch': 'off',
      'Output Mixer HiFi Playback Switch': 'on',
    },
    desktop: [{ kind: 'quiet', db: -24, controls: ["the desktop's volume"] }, { kind: 'dry' }],
    // PipeWire opens the loopback card through ALSA's softvol, which gives that control 255 steps.
    desktopMended: { faults: [], ...usb(255, 0) },
    stored: expect.stringMatching(/channelVolumes"?[=:]\[?(1\b|0\.9999)/),
  });
  const findings = [/input .* muted/, /output .* muted/, /down by 20 dB/, /up by 12 dB/].map((pattern) => ({
    level: 'warn',
    message: expect.stringMatching(pattern),
    remedy: 'sallen audio --mend',
  }));
  expect([facts.doctorAlone, facts.doctor]).toMatchObject([findings, findings]);
});
