import { expect, it } from 'vitest';
import { devicePorts, parseWiring } from '../../../src/control/midi/sequencer.js';

it("reads each port's peers from the kernel's list of clients", () => {
  const wiring = parseWiring(`Client  20 : "Pedal" [Kernel]
  Port   0 : "Pedal MIDI 1" (RWeX)
    Connecting To: 129:0[r:0], 131:2
    Connected From: 130:0[r:0]
  Port   1 : "Pedal MIDI 2" (RWeX)
Client 128 : "RtMidi Input Client" [User]
  Port   0 : "sallen" (-We-)
  Input pool :
    Pool size          : 200
`);
  expect(Object.fromEntries(wiring)).toEqual({
    '20:0': { name: 'Pedal MIDI 1', peers: ['129:0', '131:2', '130:0'] },
    '20:1': { name: 'Pedal MIDI 2', peers: [] },
    '128:0': { name: 'sallen', peers: [] },
  });
});

it("takes neither RtMidi's own ends nor the empty name of a vanished port for a device", () => {
  const devices = ['Pedal:Pedal MIDI 1 20:0', 'RtMidi Input Client:sallen 128:0'];
  const others = [
    '',
    '1',
    'RtMidi Output Client:RtMidi Output 130:0',
    'RtMidi Input Client:RtMidi Input 129:0',
  ];
  expect(devicePorts([...others, ...devices])).toEqual(devices);
});
