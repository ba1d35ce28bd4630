import { expect, test } from 'vitest';
import { checkName, checkPassword, defaultName, keyfile } from '../../src/hotspot/settings.js';

test('a password has 8 to 63 printable ASCII characters, and no refusal repeats it', () => {
  for (const good of ['12345678', ' a;b\\c" ', '~'.repeat(63)]) expect(checkPassword(good)).toBe(good);
  const bad = {
    '1234567': 'longer',
    ['a'.repeat(64)]: 'shorter',
    pässwörter: 'letters',
    'one\ntwo=2': 'letters',
  };
  for (const [password, remedy] of Object.entries(bad)) {
    expect(() => checkPassword(password)).toThrow(remedy);
    expect(() => checkPassword(password)).not.toThrow(password);
  }
});

test('a name is measured in bytes, and is neither blank nor broken', () => {
  expect(checkName('é'.repeat(16))).toHaveLength(16);
  expect(() => checkName('é'.repeat(17))).toThrow('34 bytes');
  expect(() => checkName('  ')).toThrow('empty');
  expect(() => checkName('a\nb')).toThrow('line break');
});

test('the default name tells two pedals apart, and fits', () => {
  expect(['pedal.local', 'sallen2'].map(defaultName)).toEqual(['sallen-pedal', 'sallen2']);
  expect(defaultName('x'.repeat(60))).toHaveLength(32);
});

test('the profile keeps the characters that a key file would read as something else', () => {
  const lines = keyfile({ name: '1;é', password: ' a\\sb#; ', device: 'wlan0', channel: 6 }).split('\n');
  expect(lines).toContain('ssid=49;59;195;169;');
  expect(lines).toContain('psk=\\sa\\\\sb#;\\s');
});
