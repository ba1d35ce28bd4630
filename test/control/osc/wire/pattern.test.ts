import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compilePattern } from '../../../../src/control/osc/wire/pattern.js';

it.each([
  ['/a/?', '/a/q', true],
  ['/a/?', '/a/qq', false],
  ['/a/q?', '/a/q', false],
  ['/a/*', '/a/mix', true],
  ['/a/mix*', '/a/mix', true],
  ['/a/*', '/a/mix/norm', false],
  ['/*', '/a/mix', false],
  ['/a?b', '/a/b', false],
  ['/fader[1-3]', '/fader2', true],
  ['/fader[1-3]', '/fader4', false],
  ['/fader[!1-3]', '/fader4', true],
  ['/fader[!1-3]', '/fader2', false],
  ['/fader[!1]', '/fader', false],
  ['/[a-]', '/-', true],
  ['/[a-]', '/b', false],
  ['/[a!]', '/!', true],
  ['/{env,lfo}/depth', '/lfo/depth', true],
  ['/{m,mi}x', '/mix', true],
  ['/{env,lfo}', '/envlfo', false],
  ['/a.*', '/abc', false],
  ['/A*', '/abc', false],
])('%s against %s is %s', (pattern, address, expected) => {
  expect(compilePattern(pattern)(address)).toBe(expected);
});

it('agrees with the regular expression that says the same', () => {
  const tokens = {
    a: 'a',
    b: 'b',
    '/': '/',
    '?': '[^/]',
    '*': '[^/]*',
    '[!a]': '[^a/]',
    '{a,ab,}': '(a|ab|)',
  };
  const patterns = fc.array(fc.constantFrom(...Object.entries(tokens)), { maxLength: 5 });
  const addresses = fc.string({ unit: fc.constantFrom('a', 'b', '/'), maxLength: 5 });
  const property = fc.property(patterns, addresses, (parts, address) => {
    const expression = new RegExp(`^${parts.map(([, source]) => source).join('')}$`);
    return (
      compilePattern(`/${parts.map(([token]) => token).join('')}`)(`/${address}`) === expression.test(address)
    );
  });
  fc.assert(property, { seed: 6, numRuns: 3000 });
});

it('finishes a pattern that would take a backtracking matcher years', () => {
  expect(compilePattern(`/${'*a'.repeat(16)}b`)(`/${'a'.repeat(120)}`)).toBe(false);
});

it('refuses too many wildcards, and a bracket left open', () => {
  expect(() => compilePattern(`/${'?'.repeat(17)}`)).toThrow(/over 16 wildcards/);
  expect(() => compilePattern('/sallen/{q,mix')).toThrow(/bracket open/);
});
