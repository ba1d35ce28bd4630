import { describe, expect, test } from 'vitest';
import { chooseDevices, identify } from '../../../../src/daemon/audio/device/choose.js';
import type { Device } from '../../../../src/daemon/audio/device/devices.js';

function device(name: string, traits: Partial<Device> = {}): Device {
  return {
    id: 0,
    name,
    host: 'ALSA',
    inputs: 2,
    outputs: 2,
    rate: 48_000,
    hardware: true,
    usb: false,
    ...traits,
  };
}

const headphones = device('bcm2835 Headphones: - (hw:0,0)', { inputs: 0 });
const onBoard = device('HDA Intel: Analog (hw:1,0)');
const scarlett = (card: number) => device(`Scarlett 2i2: USB Audio (hw:${card},0)`, { usb: true });
const guitarCable = device('Guitar Adapter: USB Audio (hw:3,0)', { inputs: 1, outputs: 0, usb: true });
const plugIn = device('default', { hardware: false });
const system = device('system', { host: 'JACK' });
const synth = device('synth', { host: 'JACK', hardware: false });

describe('with no name given', () => {
  test.each([
    ['a sound server comes first', [scarlett(2), synth, system], system, system],
    ['then a USB interface', [plugIn, onBoard, scarlett(2)], scarlett(2), scarlett(2)],
    ['then any card that has both sides', [plugIn, headphones, onBoard], onBoard, onBoard],
    ['an input-only adapter plays through another card', [headphones, guitarCable], guitarCable, headphones],
  ])('%s', (_, devices, input, output) => {
    expect(chooseDevices(devices, {})).toEqual({ input, output });
  });

  test('a Raspberry Pi with only its headphone socket waits, but can play the demo', () => {
    expect(() => chooseDevices([headphones, plugIn, synth], {})).toThrow(
      /no sound card with an input|busy|may not/,
    );
    expect(chooseDevices([plugIn, headphones], {}, { outputOnly: true }).output).toBe(headphones);
  });
});

describe('by name', () => {
  const devices = [headphones, onBoard, scarlett(2), system];

  test('any part matches, in any letter case', () => {
    expect(chooseDevices(devices, { device: 'SCARLETT' }).input).toEqual(scarlett(2));
    expect(chooseDevices(devices, { device: 'hw:1' }).output).toBe(onBoard);
  });

  test('the two sides may differ, and an unnamed side follows the named one', () => {
    expect(chooseDevices(devices, { device: 'hda', outputDevice: 'head' })).toEqual({
      input: onBoard,
      output: headphones,
    });
    expect(chooseDevices(devices, { outputDevice: 'hda' }).input).toBe(onBoard);
  });

  test.each([
    [{ device: 'zoom' }, /No audio device is named like "zoom".*sallen devices/],
    [{ device: 'headphones' }, /has no input.*--input-device/],
    [{ inputDevice: 'system', outputDevice: 'hda' }, /under JACK and .* under ALSA/],
  ])('%o is refused with the remedy', (settings, message) => {
    expect(() => chooseDevices(devices, settings)).toThrow(message);
  });
});

describe('a device that has played', () => {
  const knownAmong = (devices: Device[]) => {
    const identity = identify(scarlett(2), devices);
    return { known: { input: identity, output: identity } };
  };

  test('is found under another card number, ahead of a sound server', () => {
    expect(chooseDevices([system, scarlett(5)], {}, knownAmong([scarlett(2)])).output).toEqual(scarlett(5));
  });

  test('is not replaced by another, nor by its twin', () => {
    const known = knownAmong([scarlett(2), scarlett(3)]);
    expect(() => chooseDevices([system, onBoard, scarlett(3)], {}, known)).toThrow(/has gone/);
  });
});
