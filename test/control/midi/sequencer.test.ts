import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { devicePorts, parseWiring, usbSocketOf } from '../../../src/control/midi/sequencer.js';
import { scratchDir } from '../../support/scratch.js';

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
    'sallen input:RtMidi Input 131:0',
    'RtMidi Output Client:RtMidi Output 130:0',
    'RtMidi Input Client:RtMidi Input 129:0',
  ];
  expect(devicePorts([...others, ...devices])).toEqual(devices);
});

it("finds the USB socket of a client's sound card, and none for a program or a card on the board", () => {
  const dir = scratchDir();
  const cards = [
    'platform/snd_virmidi.0',
    'platform/vhci_hcd.0/usb1/1-1/1-1:1.0',
    'pci0/usb3/3-1/3-1.4/3-1.4:1.0',
  ];
  for (const [card, path] of cards.entries()) {
    mkdirSync(`${dir}/${path}/sound/card${card}`, { recursive: true });
    symlinkSync(`${dir}/${path}/sound/card${card}`, `${dir}/card${card}`);
  }
  const sockets = ['20:0', '24:1', '16:0', '28:0', '128:0', ''].map((address) => usbSocketOf(address, dir));
  expect(sockets).toEqual(['1-1', '3-1.4', undefined, undefined, undefined, undefined]);
});
