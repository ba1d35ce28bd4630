// The names and first values are those of the kernel's drivers. test/platforms/mixer.test.ts has real controls.
import { describe, expect, test, vi } from 'vitest';
import type { Side } from '../../../src/daemon/audio/device/cards.js';
import type { MixerControl } from '../../../src/daemon/audio/mixer/controls.js';
import { meet } from '../../../src/daemon/audio/mixer/fade.js';
import { Keeper } from '../../../src/daemon/audio/mixer/keeper.js';
import { cardNeeds, isUnmet, withPipeWire } from '../../../src/daemon/audio/mixer/rules.js';
import { SeenCards } from '../../../src/daemon/audio/seen-cards.js';

vi.mock('node:timers/promises', () => ({ setTimeout: () => Promise.resolve() }));

/** A volume's value is in dB. */
type Card = Record<string, number>;

function controlsOf(card: Card, onMove?: () => void): MixerControl[] {
  return Object.entries(card).map(([name, value]) => ({
    ...{ key: name, name, values: [value] },
    scale: name.endsWith('Volume') ? { db: [value], unity: 0, faint: -30 } : undefined,
    async move([from], [to]) {
      if (card[name] !== from) return false;
      card[name] = to;
      onMove?.();
      return true;
    },
  }));
}

const needsOf = (card: Card, sides: Side[] = ['input', 'output'], onMove?: () => void) =>
  cardNeeds(controlsOf(card, onMove), sides);
const changes = (needs: ReturnType<typeof needsOf>) =>
  Object.fromEntries(needs.filter(isUnmet).map(({ control, wanted }) => [control.name, wanted[0]]));
const all = (value: number, names: string) =>
  Object.fromEntries(names.split(', ').map((name) => [`${name} Switch`, value]));

const ZERO_ROUTES = `AUX Jack, Aux, Mixin Left Aux Left, Mixin Right Aux Right, Mixin PGA, ADC, Headphone, Mixout Left DAC Left, Mixout Right DAC Right`;

test.each<[string, Card, Card]>([
  [
    'a USB stick that monitors its microphone',
    {
      'Speaker Playback Volume': -20,
      'Mic Playback Volume': -20,
      ...all(1, 'Mic Playback'),
      ...all(0, 'Mic Capture, Auto Gain Control'),
    },
    { 'Speaker Playback Volume': 0, 'Mic Playback Switch': 0, 'Mic Capture Switch': 1 },
  ],
  [
    'a Scarlett',
    {
      'Direct Monitor Playback Switch': 1,
      'Mix A Input 01 Playback Volume': -80,
      ...all(0, 'Line In 1-2 Phantom Power Capture, Line In 1 Pad Capture, Line 01 Mute Playback'),
    },
    { 'Direct Monitor Playback Switch': 0 },
  ],
  [
    'a laptop whose headphones have silenced its speakers',
    {
      'Master Playback Volume': -20,
      'Capture Volume': 12,
      ...all(0, 'Speaker Playback'),
      ...all(1, 'Capture, Line Playback'),
    },
    { 'Master Playback Volume': 0, 'Line Playback Switch': 0 },
  ],
  ['a card whose only output is named Line', all(1, 'Line Playback'), {}],
  ['a card with one of two inputs on', { ...all(0, 'Line Capture'), ...all(1, 'Mic Capture') }, {}],
  [
    'a HiFiBerry',
    { 'Digital Playback Volume': -2, 'Analogue Playback Volume': -6, 'Auto Mute Switch': 0 },
    {},
  ],
  [
    'a Codec Zero',
    {
      ...all(0, `${ZERO_ROUTES}, Lineout, Mic 2`),
      ...all(1, 'HP Jack, Mixin Left Mic 2, Mixout Left Aux Left'),
    },
    { ...all(1, ZERO_ROUTES), ...all(0, 'Mixin Left Mic 2, Mixout Left Aux Left') },
  ],
])('what is changed on %s', (_, card, expected) => expect(changes(needsOf(card))).toEqual(expected));

test('a card that only plays keeps its inputs and its monitor', () => {
  const card = { 'PCM Playback Volume': -20, 'Mic Capture Switch': 0, 'Mic Playback Switch': 1 };
  expect(changes(needsOf(card, ['output']))).toEqual({ 'PCM Playback Volume': 0 });
});

test('a volume that PipeWire sets on the card is left to it, and one that it does not know is not', () => {
  const volume = {
    node: 'out',
    object: 1,
    route: undefined,
    channels: [0.064],
    unity: 1,
    mute: false,
    setsMute: false,
  };
  const names = (setsVolume: boolean) =>
    Object.keys(
      changes(withPipeWire(needsOf({ 'PCM Playback Volume': -24 }), 'output', [{ ...volume, setsVolume }])),
    );
  expect(names(true)).toEqual(["the desktop's volume"]);
  expect(names(false)).toEqual(['PCM Playback Volume', "the desktop's volume"]);
});

test('a muted card at full volume comes in from −30 dB, a dB at a time', async () => {
  const card = { 'PCM Playback Volume': 0, 'PCM Playback Switch': 0 };
  const heard: number[] = [];
  await meet(
    needsOf(
      card,
      ['output'],
      () => card['PCM Playback Switch'] && heard.push(card['PCM Playback Volume'] + 0),
    ),
  );
  expect(heard).toEqual(Array.from({ length: 31 }, (_, n) => n - 30));
});

test('a fade ends when the player takes hold of the volume', async () => {
  const card = { 'PCM Playback Volume': -20 };
  await meet(
    needsOf(
      card,
      ['output'],
      () => card['PCM Playback Volume'] === -15 && (card['PCM Playback Volume'] = -40),
    ),
  );
  expect(card).toEqual({ 'PCM Playback Volume': -40 });
});

describe('a pedal', () => {
  /** Returns where it would put the volume that it finds at `db`. */
  function pedal(cards?: object) {
    const seen = new SeenCards();
    if (cards) seen.restore(cards);
    const keeper = new Keeper(seen);
    return (db: number, plugged: string, seconds: number) => {
      const reading = { device: { id: 'Box' }, needs: needsOf({ 'PCM Playback Volume': db }) };
      const { card, needs } = keeper.plan(reading as never, plugged, 1000 * seconds);
      seen.set(card);
      return needs[0].wanted[0];
    };
  }
  const known = [
    { id: 'Box', plugged: 'a', controls: { 'PCM Playback Volume': { found: [-20], kept: [0] } } },
  ];

  test('raises a new card once, also if alsactl comes late', () => {
    const [early, late] = [pedal([]), pedal([])];
    expect([early(-37, 'a', 0), early(-20, 'a', 5)]).toEqual([0, -20]);
    expect([late(0, 'a', 0), late(-9, 'a', 3), late(-20, 'a', 5)]).toEqual([0, -9, 0]);
  });

  test('leaves the card of an earlier release as it is', () => {
    const look = pedal();
    expect([look(-20, 'a', 0), look(-20, 'a', 5), look(-20, 'b', 99)]).toEqual([-20, -20, -20]);
  });

  test('leaves it also if it first turns up after a restart', () => {
    const firstRun = new SeenCards();
    firstRun.set({ id: 'Other', plugged: 'a' });
    expect(pedal(firstRun.snapshot())(-20, 'a', 0)).toBe(-20);
  });

  test("brings back the player's level when the host has lost it, and no other time", () => {
    const look = pedal(known);
    expect([look(-6, 'a', 0), look(-20, 'b', 100), look(-6, 'b', 104)]).toEqual([-6, -6, -6]);
    expect([look(0, 'c', 200), look(0, 'c', 202), look(-20, 'c', 204)]).toEqual([0, 0, -6]);
    expect([look(-20, 'c', 300), look(-20, 'd', 400), look(-11, 'e', 500)]).toEqual([-20, -20, -11]);
  });
});
