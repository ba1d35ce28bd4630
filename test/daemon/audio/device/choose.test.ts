/** Hosts that the guest cannot be. These cards are written out in the kernel's forms, not captured. */

import { describe, expect, test } from 'vitest';
import type { Card } from '../../../../src/daemon/audio/device/cards.js';
import { chooseDevices, identify } from '../../../../src/daemon/audio/device/choose.js';
import { onceEach } from '../../../../src/daemon/audio/device/devices.js';
import { kindOf } from '../../../../src/daemon/audio/device/kinds.js';
import { devicesOf, type Survey } from '../../../../src/daemon/audio/device/survey.js';
import type { AudioSettings } from '../../../../src/daemon/audio/settings.js';
import { kernelWith } from '../../../support/interfaces.js';

const duplex = (name: string) => ({ '0p': name, '0c': name });
const usb = (line: string, socket: number, pcms: Record<string, string> = duplex('USB Audio')) => ({
  line,
  place: `pci0000:00/0000:00:14.0/usb1/1-${socket}/1-${socket}:1.0`,
  pcms,
});
const scarlett = (socket = 1) => usb('[USB            ]: USB-Audio - Scarlett 2i2 USB', socket);
const cable = usb('[Adapter        ]: USB-Audio - Rocksmith USB Guitar Adapter', 3, { '0c': 'USB Audio' });
const laptop = {
  line: '[PCH            ]: HDA-Intel - HDA Intel PCH',
  place: 'pci0000:00/0000:00:1f.3',
  pcms: { ...duplex('ALC257 Analog'), '3p': 'HDMI 0', '7p': 'HDMI 1' },
};
const jackSocket = {
  line: '[Headphones     ]: bcm2835_headpho - bcm2835 Headphones',
  place: 'platform/soc/fe00b840.mailbox/bcm2835_audio',
  pcms: { '0p': 'bcm2835 Headphones' },
};
const hdmi = {
  line: '[vc4hdmi0       ]: vc4-hdmi - vc4-hdmi-0',
  place: 'platform/soc/fef00700.hdmi',
  pcms: { '0p': 'MAI PCM i2s-hifi-0' },
};
const hat = {
  line: '[wm8960soundcard]: simple-card - wm8960-soundcard',
  place: 'platform/soc/soc:sound',
  pcms: { '0p': 'wm8960-hifi', '1c': 'wm8960-hifi' },
};
const PI = { '/proc/device-tree/model': 'Raspberry Pi 4 Model B Rev 1.4' };

function jack(alias: string): Survey['server'] {
  const port = (name: string, source: boolean, physical: boolean) => ({
    name,
    source,
    physical,
    alias: physical ? alias : '',
    serial: 0,
    connected: false,
  });
  const ports = [
    port('synth:out', true, false),
    port('system:capture_1', true, true),
    port('system:playback_1', false, true),
  ];
  return { host: 'JACK', index: 0, rate: 48_000, ports };
}

/** The input and the output, each as ALSA's address or as its name. */
function chosen(cards: Card[], settings: AudioSettings = {}, server?: Survey['server']) {
  const { input, output } = chooseDevices(devicesOf({ cards, server }), settings);
  return [input!, output].map(({ pcm, name }) => pcm?.hw ?? name);
}

describe('with no name given', () => {
  test('a sound server comes first, then a USB interface, then a HAT', () => {
    const cards = kernelWith([hdmi, hat, scarlett()], PI);
    expect(chosen(cards, {}, jack('dummy_pcm:dummy:out1'))).toEqual(['system', 'system']);
    expect(chosen(cards)).toEqual(['2,0', '2,0']);
    expect(chosen(cards.slice(0, 2))).toEqual(['1,1', '1,0']);
  });

  test('a guitar cable plays through the headphone socket, and HDMI is the last to be tried', () => {
    const { output, spares } = chooseDevices(
      devicesOf({ cards: kernelWith([hdmi, jackSocket, cable], PI) }),
      {},
    );
    expect([output, ...spares].map(({ id }) => id)).toEqual(['bcm2835 Headphones', 'vc4-hdmi-0']);
  });

  test('a Raspberry Pi with only its own outputs waits, but can play the demo', () => {
    const cards = kernelWith([hdmi, jackSocket], PI);
    expect(() => chosen(cards)).toThrow('There is no sound card with an input');
    expect(chooseDevices(devicesOf({ cards }), {}, { outputOnly: true }).output.pcm!.hw).toBe('1,0');
  });

  test("a laptop's microphone is left alone under ALSA and under JACK, and so is a webcam's", () => {
    expect(() => chosen(kernelWith([laptop]))).toThrow('would howl');
    expect(() => chosen(kernelWith([laptop]), {}, jack('alsa_pcm:hw:PCH,0:out1'))).toThrow('would howl');
    const webcam = usb('[C920           ]: USB-Audio - HD Pro Webcam C920', 2, { '0c': 'USB Audio' });
    const files = {
      '/proc/asound/card1/stream0': 'Capture:\n    Channels: 2\n',
      '/sys/devices/pci0000:00/0000:00:14.0/usb1/1-2/1-2:1.2/bInterfaceClass': '0e',
    };
    expect(() => chosen(kernelWith([laptop, webcam], files))).toThrow('would howl');
    expect(chosen(kernelWith([laptop, webcam, cable], files))).toEqual(['2,0', '0,0']);
  });

  test('an interface that is busy is reported as that, with the program that holds it', () => {
    const cards = kernelWith([laptop, scarlett()], {
      '/proc/asound/card1/pcm0c/sub0/status': 'state: RUNNING\nowner_pid   : 77\n',
      '/proc/77/comm': 'audacity',
    });
    cards[1].pcms[0].input = 'busy';
    expect(() => chosen(cards)).toThrow('"Scarlett 2i2 USB" is busy: audacity (process 77) holds it.');
  });
});

test.each([
  ['hat', 'snd_soc_hifiberry_dacplusadc snd_rpi_hifiberry_dacplusadc', 'platform-soc:sound'],
  ['hat', 'snd_soc_simple_card', 'platform-soc@107c000000:sound'],
  ['built-in', 'snd_bcm2835 bcm2835 Headphones', 'platform-bcm2835_audio'],
  ['built-in', 'snd_soc_simple_card rockchip,es8316-codec', 'platform-es8316-sound'],
  ['hdmi', 'vc4 vc4-hdmi-0', 'platform-107c701400.hdmi'],
])('of the cards that PipeWire calls internal, a %s is known by "%s" at %s', (kind, driver, place) => {
  expect(kindOf({ bus: '', driver, place, formFactor: 'internal', onRaspberryPi: false })).toBe(kind);
});

test("a card that PortAudio's probe dropped is offered, and one that it listed keeps PortAudio's name", () => {
  const probe = { hostAPIName: 'ALSA', maxInputChannels: 2, maxOutputChannels: 2, defaultSampleRate: 44_100 };
  const probed = [
    { ...probe, id: 0, name: 'Scarlett 2i2 USB: Audio (hw:1,0)' },
    { ...probe, id: 1, name: 'default' },
  ];
  const listed = onceEach(devicesOf({ cards: kernelWith([hat, scarlett(), laptop], PI), probed }));
  expect(listed.map(({ name, inputs, outputs, pcm }) => [name, inputs, outputs, pcm!.output])).toEqual([
    ['Scarlett 2i2 USB: Audio (hw:1,0)', 2, 2, 0],
    ['wm8960-soundcard: wm8960-hifi (hw:0,0)', 2, 2, undefined],
    ['HDA Intel PCH: ALC257 Analog (hw:2,0)', 2, 2, undefined],
    ['default', 2, 2, 1],
  ]);
});

describe('by name', () => {
  const cards = () => kernelWith([jackSocket, laptop, scarlett(2), scarlett(1)]);

  test.each([
    [{ device: 'SCARLETT' }, '2,0', '2,0'],
    [{ device: 'hw:1' }, '1,0', '1,0'],
    [{ device: 'hw:PCH' }, '1,0', '1,0'],
    [{ device: 'Scarlett 2i2 USB' }, '3,0', '3,0'],
    [{ device: 'Scarlett 2i2 USB #2' }, '2,0', '2,0'],
    [{ device: 'hda', outputDevice: 'head' }, '1,0', '0,0'],
    [{ outputDevice: 'hda' }, '2,0', '1,0'],
    [{ outputDevice: 'head' }, '2,0', '0,0'],
    [{ inputDevice: 'hw:3', outputDevice: 'HDMI 1' }, '3,0', '1,7'],
  ])('%o is %s into %s', (settings, input, output) => {
    expect(chosen(cards(), settings)).toEqual([input, output]);
  });

  test.each([
    [{ device: 'zoom' }, /No audio device is named like "zoom".*sallen devices/],
    [{ device: 'headphones' }, /has no input.*--input-device/],
    [{ inputDevice: 'system', outputDevice: 'hda' }, /under JACK and .* under ALSA/],
  ])('%o is refused with the remedy', (settings, message) => {
    expect(() => chosen(cards(), settings, jack(''))).toThrow(message);
  });
});

describe('a name means one device', () => {
  const m2 = usb('[M2             ]: USB-Audio - M2', 5);
  const id4 = usb('[iD4            ]: USB-Audio - Audient iD4', 5);
  const id44 = usb('[iD44           ]: USB-Audio - Audient iD44', 6);
  const twins = () => kernelWith([scarlett(1), usb('[USB_1          ]: USB-Audio - Scarlett 2i2 USB', 2)]);

  test('an output brings no microphone with it, even if there is no other input', () => {
    expect(() => chosen(kernelWith([laptop]), { outputDevice: 'hda' })).toThrow('would howl');
    expect(chosen(kernelWith([laptop, cable]), { outputDevice: 'hda' })).toEqual(['1,0', '0,0']);
  });

  test('M2 is not a part of bcm2835', () => {
    expect(chosen(kernelWith([jackSocket, m2]), { device: 'm2' })).toEqual(['1,0', '1,0']);
    expect(() => chosen(kernelWith([jackSocket, cable]), { outputDevice: 'M2' })).toThrow('named like "M2"');
  });

  test.each(['Scarlett 2i2 USB', 'hw:USB'])(
    '%s waits while it is busy, and leaves its twin alone',
    (device) => {
      const cards = twins();
      expect(chosen(cards, { device })).toEqual(['0,0', '0,0']);
      Object.assign(cards[0], { obstacle: 'It is busy.', pcms: [{ ...cards[0].pcms[0], input: 'busy' }] });
      expect(() => chosen(cards, { device })).toThrow('It is busy.');
    },
  );

  test('an id wins over a part of a name under a sound server', () => {
    const server = jack('')!;
    for (const port of server.ports!) port.name = port.name.replace('system', 'Audient iD44 bridge');
    expect(chosen(kernelWith([id4]), { device: 'Audient iD4' }, server)).toEqual(['0,0', '0,0']);
  });

  test('the id of a card that is unplugged is no part of another name', () => {
    const choose = (seen: string[]) =>
      chooseDevices(devicesOf({ cards: kernelWith([id44]) }), { device: 'Audient iD4' }, { seen });
    expect(choose([]).output.id).toBe('Audient iD44');
    expect(() => choose(['Audient iD4'])).toThrow('named like "Audient iD4"');
  });
});

describe('a device that has played', () => {
  const knownAmong = (cards: Card[]) => {
    const devices = devicesOf({ cards });
    const identity = identify(devices[0], devices);
    return { known: { input: identity, output: identity } };
  };

  test('is found in another socket and under another number, ahead of a sound server', () => {
    const devices = devicesOf({ cards: kernelWith([laptop, scarlett(4)]), server: jack('') });
    expect(chooseDevices(devices, {}, knownAmong(kernelWith([scarlett(1)]))).output.pcm!.hw).toBe('1,0');
  });

  const umc = usb('[U192k          ]: USB-Audio - UMC202HD 192k', 2);
  const after = (before: Card[], now: Card[], settings: AudioSettings = {}) => {
    const devices = devicesOf({ cards: before });
    const { input, output } = chooseDevices(devices, settings);
    const known = { input: identify(input!, devices), output: identify(output, devices) };
    const choice = chooseDevices(devicesOf({ cards: now }), settings, { known });
    return [choice.input!.id, choice.output.id];
  };

  test('gives way to an interface that was plugged in for it, unless it was named', () => {
    const [before, now] = [kernelWith([laptop, scarlett()]), kernelWith([laptop, umc])];
    expect(after(before, now)).toEqual(['UMC202HD 192k', 'UMC202HD 192k']);
    expect(after(kernelWith([laptop, cable]), now)).toEqual(['UMC202HD 192k', 'UMC202HD 192k']);
    expect(after(before, now, { outputDevice: 'hda' })).toEqual(['UMC202HD 192k', 'HDA Intel PCH']);
    expect(() => after(before, now, { device: 'scarlett' })).toThrow('has gone');
  });

  test('stays when another is plugged in beside it, and is waited for if the other was there all along', () => {
    const [one, both] = [kernelWith([scarlett()]), kernelWith([scarlett(), umc])];
    expect(after(one, kernelWith([umc, scarlett()]))).toEqual(['Scarlett 2i2 USB', 'Scarlett 2i2 USB']);
    expect(() => after(both, kernelWith([umc]))).toThrow('has gone');
  });

  test('is not replaced by a microphone, nor by its twin', () => {
    const known = knownAmong(kernelWith([scarlett(1), scarlett(2)]));
    const devices = devicesOf({ cards: kernelWith([scarlett(2), laptop]), server: jack('') });
    expect(() => chooseDevices(devices, {}, known)).toThrow('has gone');
  });
});
