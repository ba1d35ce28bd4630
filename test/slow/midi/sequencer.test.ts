// One boot of a real ALSA sequencer serves every test here: scenes.js plays the built daemon on it.
import { beforeAll, expect, test } from 'vitest';
import { runInAlsaVm } from '../../support/alsa-vm.js';

let scenes;

beforeAll(async () => {
  const output = await runInAlsaVm('node test/slow/midi/scenes.js');
  const lines = [...output.matchAll(/^scene (\w+) (.*)/gm)];
  scenes = Object.fromEntries(lines.map(([, name, seen]) => [name, JSON.parse(seen)]));
});

test('a CC moves the cutoff, on any input and channel, while there is no audio device', () => {
  const { parameters, audio, inputs } = scenes.everyInput;
  expect(parameters).toMatchObject({ cutoff: 20_000, q: 0.5 });
  expect(audio).toBe('waiting');
  expect(inputs).toHaveLength(4);
});

test('long, empty and unfinished SysEx and undefined messages cost not even the next message', () => {
  expect(scenes.unasked).toBeCloseTo((0x20 * 128 + 1) / 16_383, 9);
});

test('a device keeps its mappings under another port number', () => {
  const [first, second] = scenes.anotherNumber;
  expect(second.port).not.toBe(first.port);
  expect([first.mode, second.mode]).toEqual([1, 0]);
});

test('a sequencer connects to the port named sallen, and is heard once', () => {
  expect(scenes.virtualPort).toEqual({
    listed: [expect.stringMatching(/^sallen:sallen \d+:0$/)],
    clients: expect.arrayContaining(['sallen', 'sallen input']),
    sync: 1,
    note: 57,
    origin: 'midi:sallen',
  });
});

test('sallen learn binds a pedal with its travel', () => {
  expect(scenes.learn.printed).toMatch(/^Learned cc 4 on .*0-2, channel 3, travel 13 to 116 → band/);
  expect(scenes.learn.band).toBe(16);
});

test('no sequencer client has the name that RtMidi gave it', () => {
  expect(scenes.virtualPort.clients.join()).not.toContain('RtMidi');
});

test('two controllers with one name are two controls', () => {
  expect(scenes.twins).toMatchObject({ mode: 1, mix: 0 });
});

test('a switch that sends no release, learned from one press, toggles bypass', () => {
  expect(scenes.switchWithNoRelease).toEqual({
    learnPrompt: expect.stringContaining('twice'),
    states: [1, 0, 1, 0],
  });
});

test('a long press and a short one do different jobs', () => {
  expect(scenes.longPress).toMatchObject({ long: null, short: { name: 'auto-wah' } });
});

test("an MPE note has its own bend and the manager's, and its timbre leaves the cutoff alone", () => {
  expect(scenes.mpe.note).toBeCloseTo(64, 2);
  expect(scenes.mpe.cutoffs[1]).toBe(scenes.mpe.cutoffs[0]);
});

test('the last of 1900 values that arrive while the daemon cannot run is kept', () => {
  expect(scenes.stall).toBe(40);
});

test('MIDI clock sets the tempo, which holds when the clock stops', () => {
  expect(scenes.clock.source).toContain('0-0');
  expect(scenes.clock.tempo).not.toBe(120);
});

test('after a flood, a program change recalls its preset', () => {
  expect(scenes.flood).toMatchObject({ number: 3, edited: false });
});

test("an encoder's feedback comes back through a looped cable, and moves nothing", () => {
  expect(scenes.loop).toMatchObject({ phase: 90, feedback: [expect.stringContaining('0-1')], inputs: 4 });
});

test('100 replugs leave as many ALSA clients, queues, descriptors and threads, and what was learned', () => {
  expect(scenes.replugs.after).toEqual(scenes.replugs.before);
  expect(scenes.replugs.band).toBe(0);
  expect(scenes.exit).toBe(0);
});
