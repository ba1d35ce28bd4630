import { describe, expect, test } from 'vitest';
import { EventDecoder } from '../../../src/control/keys/events.js';

const bytes = (...hex: string[]) => Buffer.from(hex.join('').replaceAll(' ', ''), 'hex');

// 5.25 s, as struct input_event has it with each size of long.
describe.each([
  [8, '0500000000000000 90d0030000000000'],
  [4, '05000000 90d00300'],
] as const)('with words of %i bytes', (wordBytes, time) => {
  const [scan, down, repeat, up, report, dropped] = [
    '0400 0400 4e000700',
    '0100 6d00 01000000',
    '0100 6d00 02000000',
    '0100 6d00 00000000',
    '0000 0000 00000000',
    '0000 0300 00000000',
  ].map((rest) => time + rest);
  const [press, release] = [true, false].map((isDown) => ({ code: 109, isDown, timeMs: 5250 }));
  const stomp = bytes(scan, down, report, repeat, report, repeat, report, scan, up, report);

  test('a held key is one press and one release, wherever the bytes are cut', () => {
    for (let cut = 0; cut <= stomp.length; cut++) {
      const decoder = new EventDecoder(wordBytes);
      const events = [stomp.subarray(0, cut), stomp.subarray(cut)].flatMap((part) => decoder.decode(part));
      expect(events).toEqual([press, release]);
    }
  });

  test("after the kernel's queue ran over, the broken report is left out", () => {
    const events = new EventDecoder(wordBytes).decode(bytes(dropped, up, report, down, report));
    expect(events).toEqual(['lost', press]);
  });
});
