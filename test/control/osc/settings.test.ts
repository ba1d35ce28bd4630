import { expect, it } from 'vitest';
import { oscSchema } from '../../../src/control/osc/settings.js';

it('listens on 8000 and gives feedback on 9000 unless told otherwise', () => {
  expect(oscSchema.parse({})).toEqual({ port: 8000, feedback: 9000, listeners: [], timetags: true });
});

it.each([
  [9001, 9001],
  ['9001', 9001],
  [' Sender', 'sender'],
  [false, 'off'],
  ['on', 9000],
])('reads feedback = %j as %j', (feedback, expected) => {
  expect(oscSchema.parse({ feedback }).feedback).toBe(expected);
});

it.each([
  [{ port: 70_000 }, /1 to 65535/],
  [{ feedback: 0 }, /"sender" or "off"/],
  [{ feedback: 'phone' }, /"sender" or "off"/],
  [{ listeners: ['phone.local:9000'] }, /IPv4 address and a port/],
  [{ listeners: ['fd00::20:9000'] }, /\[fd00::20\]:9000/],
  [{ listeners: ['192.168.1.20'] }, /IPv4 address and a port/],
])('refuses %j and says what it takes', (given, remedy) => {
  expect(oscSchema.safeParse(given).error?.issues[0].message).toMatch(remedy);
});
