import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FACTORY_PRESETS } from '../../../src/control/presets/factory.js';
import { listPresets, type PresetList } from '../../../src/control/presets/list.js';

const named = (...names: string[]) => names.map((name) => ({ name, values: {} }));
const numbersOf = ({ presets }: PresetList) =>
  Object.fromEntries(presets.map((each) => [each.name, each.number]));
const EIGHT = FACTORY_PRESETS.slice(0, 8);
const GROWN = [
  ...EIGHT,
  { name: 'fuzz', number: 101, values: {} },
  { name: 'acid', number: 102, values: {} },
];

it('gives every preset the number of its place when none is stored, whatever the factory has gained', () => {
  const names = fc.uniqueArray(
    fc.oneof(
      fc.constantFrom('fuzz', 'acid', 'growl'),
      fc.nat(300).map((n) => `p${n}`),
    ),
    { maxLength: 128, size: 'max' },
  );
  const property = fc.property(names, names, (configured, saved) => {
    const places = [...new Set([...EIGHT.map(({ name }) => name), ...configured, ...saved])];
    const list = listPresets({ configured: named(...configured), saved: named(...saved), factory: GROWN });
    expect(list.presets.slice(0, places.length).map(({ name, number }) => [name, number])).toEqual(
      places.map((name, at) => [name, at + 1]),
    );
    expect(Object.keys(numbersOf(list))).toEqual(expect.arrayContaining(['fuzz', 'acid']));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('moves no preset when others come and go', () => {
  const some = fc.shuffledSubarray([...'abcdefg', 'fuzz', 'growl']);
  const property = fc.property(fc.array(fc.tuple(some, some), { minLength: 2 }), (steps) => {
    let before = listPresets({ configured: [], factory: GROWN });
    for (const [configured, saved] of steps) {
      const list = listPresets({
        configured: named(...configured),
        saved: named(...saved),
        numbers: before.numbers,
        factory: GROWN,
      });
      const now = numbersOf(list);
      expect(before.presets.filter(({ name, number }) => (now[name] ?? number) !== number)).toEqual([]);
      expect(new Set(Object.values(now)).size).toBe(list.presets.length);
      before = list;
    }
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

it('keeps the number of a preset that leaves the configuration and comes back', () => {
  const { numbers } = listPresets({ configured: named('a', 'b') });
  const away = listPresets({ configured: named('b'), saved: named('new'), numbers });
  const back = listPresets({ configured: named('b', 'a'), saved: named('new'), numbers: away.numbers });
  expect(numbersOf(back)).toMatchObject({ a: 9, b: 10, new: 11 });
});

it('keeps the number of a preset that is renamed in the configuration', () => {
  const list = listPresets({ configured: named('verse 2'), numbers: { verse: 20 } });
  expect(numbersOf(list)['verse 2']).toBe(20);
});

it('gives a preset the number that it asks for, and says which preset made way', () => {
  const configured = [
    { name: 'solo', number: 9, values: {} },
    { name: 'lead', number: 2, values: {} },
  ];
  const list = listPresets({ configured, saved: named('mine'), numbers: { mine: 9 }, factory: GROWN });
  expect(numbersOf(list)).toMatchObject({ solo: 9, lead: 2, mine: 10, 'auto-wah': 103, fuzz: 101 });
  expect(list.warnings).toEqual([
    expect.stringMatching(/number 9 .* "mine" has moved to 10/),
    expect.stringMatching(/number 2 .* "auto-wah" has moved to 103/),
  ]);
  const after = listPresets({ configured: [], saved: named('mine'), numbers: list.numbers, factory: GROWN });
  expect(numbersOf(after)).toMatchObject({ 'auto-wah': 2, mine: 10 });
});
