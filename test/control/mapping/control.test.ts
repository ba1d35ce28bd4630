import { describe, expect, it } from 'vitest';
import { parseControl, spell } from '../../../src/control/mapping/control.js';
import { mappingSchema } from '../../../src/control/mapping/schema.js';
import { midiRig } from '../../support/midi.js';

describe('a control', () => {
  it.each([
    ['CC#74', { kind: 'cc', number: 74 }, 'cc 74'],
    ['Pitch bend', { kind: 'bend' }, 'bend'],
    ['/1/Fader', { kind: 'osc', address: '/1/Fader' }, '/1/Fader'],
    ['key PageDown', { kind: 'key', name: 'pagedown' }, 'key pagedown'],
    ['KEY_F13', { kind: 'key', name: 'f13' }, 'key f13'],
    ['key 1', { kind: 'key', name: '1' }, 'key 1'],
  ])('written as %s is read, and spelled in one way', (text, control, spelling) => {
    expect(parseControl(text)).toEqual(control);
    expect(spell(parseControl(text))).toBe(spelling);
  });
});

describe('a key', () => {
  const control = { kind: 'key', name: 'b' } as const;

  it.each([
    [undefined, [1, 1, 0, 0]],
    ['momentary', [1, 0, 1, 0]],
    ['latching', [1, 0, 1, 0]],
  ])('in mode %s sets bypass to %j when it goes down and up twice', (mode, expected) => {
    const { mapper, store } = midiRig([{ from: 'key b', device: 'foot', to: 'bypass', mode }]);
    const play = (value: number, device = 'FootSwitch') => {
      mapper.handle({ control, value, device, origin: `key:${device}` });
      return store.get('bypass');
    };
    expect(play(1, 'Keyboard')).toBe(0);
    expect([1, 0, 1, 0].map((value) => play(value))).toEqual(expected);
  });

  it('has no channel', () => {
    const { error } = mappingSchema.safeParse({ from: 'key b', to: 'bypass', channel: 2 });
    expect(error?.issues[0].message).toBe('channel is for MIDI controls, not keys.');
  });
});
