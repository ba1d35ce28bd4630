import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { keyName } from '../../../src/control/keys/names.js';
import { parseControl, spell } from '../../../src/control/mapping/control.js';

const CODES = Array.from({ length: 0x2ff }, (_, index) => index + 1);

test("each name has the code that the kernel's header gives it", () => {
  const header = readFileSync('/usr/include/linux/input-event-codes.h', 'utf8');
  const defined = header.matchAll(/^#define\s+(?:KEY_|(?=BTN_))(\w+)\s+(\d\w*)/gm);
  const codes = new Map([...defined].map(([, name, code]) => [name.toLowerCase(), Number(code)]));
  // An older header lacks the latest few.
  const named = CODES.filter((code) => codes.has(keyName(code)));
  expect(named.length).toBeGreaterThan(350);
  expect(named.map((code) => codes.get(keyName(code)))).toEqual(named);
});

test('every key that can be learned can be read back from the state', () => {
  for (const from of CODES.map((code) => `key ${keyName(code)}`))
    expect(spell(parseControl(from))).toBe(from);
});

test.each([
  ['key 109', 'key pagedown'],
  ['key code_109', 'key pagedown'],
  ['key 2', 'key 2'],
  ['KEY BTN_0', 'key btn_0'],
])('%s is %s', (given, from) => {
  expect(spell(parseControl(given))).toBe(from);
});

test.each([
  ['key page_down', 'Did you mean "key pagedown"?'],
  ['key 9999', '`sallen learn` finds'],
])('%s is refused with a remedy', (given, remedy) => {
  expect(() => parseControl(given)).toThrow(remedy);
});
