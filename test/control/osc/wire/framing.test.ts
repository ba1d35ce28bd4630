import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { detectFraming } from '../../../../src/control/osc/wire/framing.js';
import { message, sized, slip, word } from '../wire.js';

function readAll(stream: Buffer, chunkBytes: number): Buffer[] {
  const framing = detectFraming(stream[0]);
  const packets: Buffer[] = [];
  for (let at = 0; at < stream.length; at += chunkBytes) {
    for (const packet of framing.read(stream.subarray(at, at + chunkBytes)))
      packets.push(Buffer.from(packet));
  }
  return packets;
}

describe.each([
  ['length', sized],
  ['SLIP', slip],
])('%s framing', (_, frame) => {
  const bytes = fc
    .array(fc.constantFrom(0, 0x2f, 0xc0, 0xdb, 0xdc, 0xdd), { minLength: 1 })
    .map((all) => Buffer.from(all));

  it('finds the packets wherever the stream is cut', () => {
    const property = fc.property(
      fc.array(bytes, { minLength: 1 }),
      fc.integer({ min: 1, max: 30 }),
      (packets, cut) => {
        expect(readAll(Buffer.concat(packets.map(frame)), cut)).toEqual(packets);
      },
    );
    fc.assert(property, { seed: 6 });
  });

  it('answers in the same framing', () => {
    const property = fc.property(bytes, (packet) => {
      expect(Buffer.from(detectFraming(frame(packet)[0]).frame(packet))).toEqual(frame(packet));
    });
    fc.assert(property, { seed: 6 });
  });

  it('refuses a packet past the limit', () => {
    expect(readAll(frame(Buffer.alloc(32_768, 1)), 1000)).toHaveLength(1);
    expect(() => readAll(frame(Buffer.alloc(32_769, 1)), 1000)).toThrow(/over 32768 bytes/);
  });
});

it('refuses a length past the limit without waiting for the bytes', () => {
  expect(() => readAll(word(1_000_000), 4)).toThrow(/over 32768 bytes/);
});

it('reads SLIP that has no mark before its first packet', () => {
  expect(readAll(slip(message('/a', 1)).subarray(1), 5)).toEqual([message('/a', 1)]);
});
