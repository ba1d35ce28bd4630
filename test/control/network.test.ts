import { expect, test } from 'vitest';
import { isRange, NetworkPolicy } from '../../src/control/network.js';

const LOOPBACK = ['127.0.0.1', '127.8.9.10', '::1', '::ffff:127.0.0.1'];
const PRIVATE = ['10.1.2.3', '172.31.255.255', '192.168.1.20', '::ffff:192.168.1.20', 'fd00::1'];
const OTHER = ['172.32.0.1', '192.0.2.1', '::ffff:192.0.2.1', '2001:db8::1', '', 'localhost'];

const allowedBy = (policy) => [...LOOPBACK, ...PRIVATE, ...OTHER].filter((each) => policy.allows(each));

test('only loopback is served until lan is on, whatever is listed', () => {
  const policy = new NetworkPolicy({ lan: false, allow: ['0.0.0.0/0'] });
  expect(policy.bindAddress).toBe('127.0.0.1');
  expect(allowedBy(policy)).toEqual(LOOPBACK);
});

test('lan adds the private ranges', () => {
  const policy = new NetworkPolicy({ lan: true, allow: undefined });
  expect(policy.bindAddress).toBe('0.0.0.0');
  expect(allowedBy(policy)).toEqual([...LOOPBACK, ...PRIVATE]);
});

test('a list takes the place of the private ranges', () => {
  const policy = new NetworkPolicy({ lan: true, allow: ['10.1.2.0/24', '2001:db8::1'] });
  expect(allowedBy(policy)).toEqual([...LOOPBACK, '10.1.2.3', '2001:db8::1']);
});

test('a malformed range is refused', () => {
  const bad = ['', '10.0.0', '10.0.0.0/', '10.0.0.0/33', '10.0.0.0/8/8', '::/129', 'phone.local'];
  expect(bad.filter(isRange)).toEqual([]);
  expect(['10.0.0.1', '10.0.0.0/8', '0.0.0.0/0', 'fd00::/64'].every(isRange)).toBe(true);
  expect(() => new NetworkPolicy({ lan: true, allow: ['10.0.0'] })).toThrow('192.168.1.0/24');
});

test('a link-local address is judged without its zone, and is never this host itself', () => {
  const verdicts = (lan) =>
    ['fe80::2%wlan0', 'fe80::1%br_lan'].map((each) => new NetworkPolicy({ lan }).allows(each));
  expect([verdicts(true), verdicts(false)].flat()).toEqual([true, true, false, false]);
});

test.each([
  ['10.1.2.7/24', 'all'],
  ['10.1.2.7/16', 'some'],
  ['10.1.3.7/24', 'none'],
  ['fd00:7::1/64', 'some'],
  ['fe80::1/64', 'none'],
])('of the network %s, %s is allowed', (network, share) => {
  expect(new NetworkPolicy({ lan: true, allow: ['10.1.2.0/24', 'fd00:7::2'] }).shareOf(network)).toBe(share);
});
