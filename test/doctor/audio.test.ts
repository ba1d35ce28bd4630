import { expect, test } from 'vitest';
import { judgeCards } from '../../src/doctor/audio.js';
import { fixture, kernelWith, underPipeWire } from '../support/interfaces.js';

const saying = (level: string, pattern: RegExp) =>
  expect.objectContaining({ level, message: expect.stringMatching(pattern) });

test('it tells of a split card, and of the microphone that is left alone', () => {
  expect(judgeCards(underPipeWire(fixture('debian-13-umc202hd')), [])).toEqual([
    saying('ok', /"UMC202HD 192k" is on USB, with 2 in and 2 out. PipeWire splits it/),
    saying('ok', /"Built-in Audio" has a microphone, which could howl.*--device "HDA Intel"/),
  ]);
});

test("it warns of a profile that leaves out the card's output, but not of a cable that has none", () => {
  expect(judgeCards(underPipeWire(fixture('debian-12-profile-input-only')), [])[0]).toEqual(
    saying('warn', /profile in PipeWire leaves a side out/),
  );
  expect(judgeCards(underPipeWire(fixture('debian-12-rocksmith')), [])[0]).toEqual(
    saying('ok', /Another card plays its sound/),
  );
});

test('it tells of a card that the probe drops, of HDMI, and of a buffer that was settled on', () => {
  const cards = kernelWith([
    {
      line: '[vc4hdmi0       ]: vc4-hdmi - vc4-hdmi-0',
      place: 'platform/soc/fef00700.hdmi',
      pcms: { '0p': 'MAI' },
    },
    {
      line: '[pisound        ]: pisound - pisound',
      place: 'platform/soc/soc:sound',
      pcms: { '0p': 'a', '0c': 'a' },
    },
  ]);
  const settled = {
    host: 'ALSA',
    input: 'pisound',
    output: 'pisound',
    frames: 256,
    periods: 3,
    plug: true,
  } as const;
  const findings = judgeCards({ cards, probed: [] }, [settled]);
  expect(findings).toEqual([
    saying('warn', /the kernel lists "pisound.*PortAudio's probe drops it/),
    saying('ok', /is HDMI.*after every other output/),
    saying('ok', /256 frames × 3 periods, through ALSA's plug layer.*sallen audio --reset/),
  ]);
  expect(findings[0].remedy).toContain('plughw:1,0');
});
