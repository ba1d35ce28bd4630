/** The table of docs/reference/audio.md, on what real drivers, udev and WirePlumber made of each interface. */

import { describe, expect, test } from 'vitest';
import { route } from '../../../../src/daemon/audio/device/attempt.js';
import { chooseDevices, identify } from '../../../../src/daemon/audio/device/choose.js';
import { onceEach } from '../../../../src/daemon/audio/device/devices.js';
import { parseGraph } from '../../../../src/daemon/audio/device/pipewire-graph.js';
import { devicesOf, type Survey } from '../../../../src/daemon/audio/device/survey.js';
import { type Fixture, fixture, underPipeWire } from '../../../support/interfaces.js';

const STEREO = ['Analog Stereo:capture_FL', 'Analog Stereo:capture_FR'];
const mono = (...names: string[]) => names.map((name) => `${name}:capture_MONO`);

/** The fixture, the kernel's name, how the ports of the first inputs end, and the node that is outputs 1 and 2. */
const INTERFACES: [string, string, string[], string][] = [
  ['debian-12-uca202', 'USB Audio CODEC', STEREO, 'PCM2902 Audio Codec Analog Stereo'],
  ['debian-13-uca202', 'USB Audio CODEC', STEREO, 'PCM2902 Audio Codec Analog Stereo'],
  ['debian-12-umc202hd', 'UMC202HD 192k', mono('Input 1', 'Input 2'), 'UMC202HD 192k Line A'],
  ['debian-13-umc202hd', 'UMC202HD 192k', mono('Input 1', 'Input 2'), 'UMC202HD 192k Line A'],
  [
    'debian-12-umc404hd',
    'UMC404HD 192k',
    ['capture_FL', 'capture_FR', 'capture_RL', 'capture_RR'],
    'UMC404HD 192k Analog Surround 4.0',
  ],
  ['debian-12-scarlett-2i2', 'Scarlett 2i2 USB', STEREO, 'Focusrite Scarlett 2i2 2nd Gen Analog Stereo'],
  [
    'debian-13-scarlett-2i2',
    'Scarlett 2i2 USB',
    mono('Input 1 Mic/Inst/Line', 'Input 2 Mic/Inst/Line'),
    'Focusrite Scarlett 2i2 2nd Gen Headphones / Line 1-2',
  ],
  [
    'debian-13-scarlett-solo',
    'Scarlett Solo USB',
    mono('Input 1 Mic', 'Input 2 Inst/Line'),
    'Scarlett Solo USB Headphones / Line 1-2',
  ],
  [
    'debian-13-scarlett-18i20',
    'Scarlett 18i20 4th Gen',
    mono(...[1, 2].map((n) => `${n} (Mic)`), '3', '4', '5', '6', '7', '8'),
    'Scarlett 18i20 4th Gen Line Output 1+2',
  ],
  ['debian-12-motu-m2', 'M2', ['1L+2R:capture_FL', '1L+2R:capture_FR'], 'M Series Headphone + Monitor Out'],
  ['debian-13-motu-m2', 'M2', mono('Mic In 1L', 'Mic In 2R'), 'M Series Headphone + Monitor Out'],
  [
    'debian-13-motu-m4',
    'M4',
    mono('Mic In 1L', 'Mic In 2R', 'Line In L', 'Line In R'),
    'M Series Headphone + Monitor Out',
  ],
  [
    'debian-12-motu-m4',
    'M4',
    ['1L+1R:capture_FL', '1L+1R:capture_FR', 'L+R:capture_FL', 'L+R:capture_FR'],
    'M Series Headphone + Monitor Out',
  ],
  [
    'debian-13-audient-id4',
    'Audient iD4',
    ['XLR Microphone:capture_FL', 'XLR Microphone:capture_FR'],
    'Audient iD4 Headphones / Monitor',
  ],
];

const surveys: Record<string, Survey> = {};
const surveyOf = (name: string) => (surveys[name] ??= underPipeWire(fixture(name)));
const desktop = (name: string) => devicesOf(surveyOf(name));

describe.each(INTERFACES)('%s', (name, kernelName, inputs, output) => {
  test('is chosen with no flag, with its inputs as on its front and its first two outputs', () => {
    const choice = chooseDevices(desktop(name), {});
    expect(choice.input).toBe(choice.output);
    expect(choice.output).toMatchObject({ id: kernelName, host: 'PipeWire', kind: 'usb' });
    const { ports } = choice.output;
    expect(inputs.map((end, n) => ports!.input[n].slice(-end.length))).toEqual(inputs);
    expect(ports!.output.slice(0, 2)).toEqual([`${output}:playback_FL`, `${output}:playback_FR`]);
    expect(route(choice, 48_000, { input: 2 })).toMatchObject({ input: 2, outputChannels: 2 });
  });

  test('is listed once', () => {
    const names = onceEach(desktop(name)).map(({ id }) => id);
    expect(names).toEqual([kernelName, 'HDA Intel', 'sallen']);
  });

  test("answers to each of its nodes' names, to the kernel's name and to its number", () => {
    const { dump } = fixture(name);
    const devices = desktop(name);
    const nodes = dump.flatMap(({ info }) => (info?.props['api.alsa.pcm.card'] === 4 ? info.props : []));
    expect(nodes.length).toBeGreaterThan(1);
    for (const node of nodes) {
      const side = `${node['media.class']}`.includes('Source') ? 'input' : 'output';
      const title = `${node['node.description']}`;
      const choice = chooseDevices(devices, { [`${side}Device`]: title });
      expect(choice[side]!.ports![side][0]).toContain(`${title}:`);
      expect([choice.input!.id, choice.output.id]).toEqual([kernelName, kernelName]);
    }
    expect(chooseDevices(devices, { device: kernelName }).output).toMatchObject({ id: kernelName, part: '' });
    expect(chooseDevices(devices, { device: 'hw:4' }).output).toMatchObject({ id: kernelName, host: 'ALSA' });
  });

  test('is chosen with no sound server too', () => {
    const { input, output: chosen } = chooseDevices(devicesOf({ cards: surveyOf(name).cards }), {});
    expect([input!.pcm!.hw, chosen.pcm!.hw]).toEqual(['4,0', '4,0']);
  });
});

test("a Rocksmith cable plays through the desktop's output, named or not", () => {
  for (const settings of [{}, { device: 'rocksmith' }]) {
    const { input, output } = chooseDevices(desktop('debian-12-rocksmith'), settings);
    expect([input!.name, input!.inputs, output.name]).toEqual([
      'Rocksmith Guitar Adapter',
      1,
      'Built-in Audio',
    ]);
  }
});

test('one input of a split card, named as the device, plays through that card', () => {
  const { input, output } = chooseDevices(desktop('debian-13-umc202hd'), { device: 'input 2' });
  expect(input!.ports!.input).toEqual(['UMC202HD 192k Input 2:capture_MONO']);
  expect(output.ports!.output[0]).toBe('UMC202HD 192k Line A:playback_FL');
});

test('an input that the card lacks is refused with those that it has', () => {
  const choice = chooseDevices(desktop('debian-13-umc202hd'), {});
  expect(() => route(choice, 48_000, { input: 3 })).toThrow('has no input 3. Use --input with 1 to 2.');
});

test('with only the built-in card it waits and says why, unless that card is named', () => {
  const devices = desktop('debian-13-no-interface');
  expect(() => chooseDevices(devices, {})).toThrow(
    /"Built-in Audio", and its microphone would howl.*Plug in/,
  );
  expect(chooseDevices(devices, { device: 'built-in' }).input!.kind).toBe('built-in');
  expect(chooseDevices(devices, {}, { outputOnly: true }).output.kind).toBe('built-in');
});

test('without pw-dump, the ports alone still tell the interface from the microphone', () => {
  const withoutGraph = (name: string) => {
    const { cards, server } = surveyOf(name);
    const aliasOf = (port: string) => `alsa:pcm:${port.startsWith('Built-in') ? 2 : 4}:capture`;
    const ports = server!.ports!.map((port) => ({ ...port, alias: aliasOf(port.name) }));
    return devicesOf({ cards, server: { ...server!, ports, nodes: undefined } });
  };
  expect(() => chooseDevices(withoutGraph('debian-13-no-interface'), {})).toThrow('would howl');
  expect(chooseDevices(withoutGraph('debian-12-umc202hd'), {}).output.name).toBe('UMC202HD 192k Line A');
});

test('a monitor answers only when asked for as one, and never plays into what it hears', () => {
  const devices = desktop('debian-12-uca202');
  const { input, output } = chooseDevices(devices, { device: 'monitor of pcm2902' });
  expect([input!.ports!.input[0], output.name]).toEqual([
    'PCM2902 Audio Codec Analog Stereo:monitor_FL',
    'Built-in Audio',
  ]);
  expect(() => chooseDevices(devices, { inputDevice: 'monitor of pcm', outputDevice: 'pcm2902' })).toThrow(
    'go round and howl',
  );
});

describe('while PipeWire is setting up a card that was just plugged in', () => {
  const without = (pattern: RegExp): Fixture => {
    const whole = fixture('debian-13-scarlett-2i2');
    return {
      ...whole,
      dump: whole.dump.filter(({ info }) => !pattern.test(`${info?.props['node.description']}`)),
    };
  };

  test.each([/Scarlett/, /Headphones/, /Input 1/, /Input 2/])('it waits for the nodes like %s', (pattern) => {
    const devices = devicesOf(underPipeWire(without(pattern), { fresh: true }));
    const before = desktop('debian-13-scarlett-2i2');
    const identity = identify(before[before.findIndex(({ kind }) => kind === 'usb')], before);
    const late = 'PipeWire is still setting up "Scarlett 2i2 USB".';
    expect(() => chooseDevices(devices, {})).toThrow(late);
    expect(() => chooseDevices(devices, { device: 'scarlett' })).toThrow(late);
    expect(() => chooseDevices(devices, {}, { known: { input: identity, output: identity } })).toThrow(
      /setting up|has gone/,
    );
  });

  test('it takes the card as soon as it is whole', () => {
    const devices = devicesOf(underPipeWire(fixture('debian-13-scarlett-2i2'), { fresh: true }));
    expect(chooseDevices(devices, {}).output).toMatchObject({ host: 'PipeWire', kind: 'usb' });
  });
});

test('a card whose profile is off in PipeWire is played through ALSA', () => {
  expect(chooseDevices(desktop('debian-13-profile-off'), {}).output).toMatchObject({
    id: 'SSL 2+',
    host: 'ALSA',
  });
});

test('a dump that goes on with changes is read as its last state, and other text as no dump', () => {
  const { dump } = fixture('debian-12-rocksmith');
  const gone = dump.find(({ info }) => info?.props['node.description'] === 'Rocksmith Guitar Adapter Mono')!;
  const text = [dump, [{ id: gone.id, info: null }]].map((part) => JSON.stringify(part, null, 2)).join('\n');
  expect(
    parseGraph(text)!
      .map(({ properties }) => properties['media.class'])
      .sort(),
  ).toEqual(['Audio/Sink', 'Audio/Source']);
  expect([parseGraph(''), parseGraph('[ {"id": 1,')]).toEqual([undefined, undefined]);
});
