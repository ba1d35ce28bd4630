import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { decodePacket, encodeMessage } from '../../../../src/control/osc/wire/packet.js';
import { bundle, message, string, word } from '../wire.js';

function liblo(...args: string[]): Buffer {
  return execFileSync('oscsend', ['-', ...args]);
}

function nested(depth: number): Buffer {
  return depth === 0 ? message('/a', 1) : bundle('now', nested(depth - 1));
}

describe('decoding', () => {
  it('reads every numeric type, T and F as liblo writes them, and an impulse as no number', () => {
    const [{ args }] = decodePacket(liblo('/a', 'ihfdTFI', '-7', '-5000000000', '0.5', '0.1'));
    expect(args).toEqual([-7, -5_000_000_000, 0.5, 0.1, 1, 0, null]);
  });

  it('reads text in UTF-8, and keeps the place of what it cannot use', () => {
    const [{ args }] = decodePacket(liblo('/a', 'sScNmi', 'Wähwäh', 'saw', 'x', '00904060', '3'));
    expect(args).toEqual(['Wähwäh', 'saw', 'x', null, null, 3]);
  });

  it('steps over a blob, also in memory that Buffers share', () => {
    const packet = Buffer.concat([word(0), string('/a'), string(',bi'), word(3), string('abc'), word(9)]);
    expect(decodePacket(packet.subarray(4))[0].args).toEqual([null, 9]);
  });

  it('takes the items of an array as arguments', () => {
    const packet = Buffer.concat([string('/a'), string(',[ii]'), word(1), word(2)]);
    expect(decodePacket(packet)[0].args).toEqual([1, 2]);
  });

  it('bears with a message that has no type tags', () => {
    expect(decodePacket(string('/sallen/q'))).toMatchObject([{ address: '/sallen/q', args: [] }]);
  });

  it('flattens nested bundles in order, and no inner one is due before its outer', () => {
    const inner = [bundle(1000, message('/b')), bundle(9500, message('/c'))];
    const messages = decodePacket(bundle(5000, message('/a'), ...inner, message('/d')));
    expect(messages.map(({ address, timeTag }) => [address, timeTag - 2_208_988_800])).toEqual([
      ['/a', 5],
      ['/b', 5],
      ['/c', 9.5],
      ['/d', 5],
    ]);
  });

  it('accepts what is just within the limits', () => {
    expect(decodePacket(nested(8))).toHaveLength(1);
    expect(decodePacket(message('/'.padEnd(255, 'a'), ...Array(64).fill(1)))[0].args).toHaveLength(64);
  });

  it.each([
    ['60 KB of array tags', [string('/a'), string(`,${'[]'.repeat(30_000)}`)], /over 32768 bytes/],
    ['30 KB of array tags', [string('/a'), string(`,${'[]'.repeat(15_000)}`)], /over 64 arguments/],
    ['bundles nine deep', [nested(9)], /over 8 deep/],
    ['a long address', [message('/'.padEnd(256, 'a'))], /over 255 bytes/],
    ['an unknown type', [string('/a'), string(',x'), word(1)], /type tags/],
    ['type tags without end', [string('/a'), Buffer.from(',TTT')], /type tags/],
    ['a missing argument', [string('/a'), string(',ff'), word(0)], /do not match/],
    ['a string without end', [string('/a'), string(',s'), Buffer.from('Wahs')], /do not match/],
    ['a missing string', [string('/a'), string(',s')], /do not match/],
    ['a blob longer than the packet', [string('/a'), string(',b'), word(64)], /do not match/],
    ['an element longer than its bundle', [bundle('now'), word(-4), message('/a')], /cut short/],
    [
      'an element that runs into the next',
      [bundle('now', message('/a', 1).subarray(0, 8), message('/b'))],
      /match/,
    ],
    ['plain text', [Buffer.from('cutoff 800\n')], /not OSC/],
    ['nothing', [], /not OSC/],
  ])('refuses %s', (_, parts, reason) => {
    expect(() => decodePacket(Buffer.concat(parts))).toThrow(reason);
  });
});

it('encodes the same bytes as liblo', () => {
  const encoded = Buffer.from(encodeMessage('/sallen/x', 'fis', [0.3, 5, '1.2 kHz ä']));
  expect(encoded).toEqual(liblo('/sallen/x', 'fis', '0.3', '5', '1.2 kHz ä'));
});
