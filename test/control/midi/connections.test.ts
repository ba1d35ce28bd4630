// Stand-ins for the ports drive the real router here. test/slow/midi does the same on a real sequencer.
import { describe, expect, it } from 'vitest';
import { deviceName } from '../../../src/control/mapping/control.js';
import { explain } from '../../../src/base/trouble.js';
import { Connections } from '../../../src/control/midi/connections.js';
import type { MidiReceiver } from '../../../src/control/midi/router.js';
import { midiRig } from '../../support/midi.js';

function withPorts(map: object[] = []) {
  const rig = midiRig(map);
  const receivers = new Map<string, MidiReceiver>();
  const held = new Set<string>();
  const tries: string[] = [];
  const open = (port: string) => {
    tries.push(port);
    if (held.has(port)) throw new Error('Internal RtMidi error');
    receivers.set(port, rig.router.connect(deviceName(port)));
    return { close: () => receivers.delete(port) };
  };
  const inputs = new Connections('input', open, rig.log);
  const poll = (ports: string[], seconds: number) => {
    for (let count = 0; count < 4 * seconds; count++) {
      inputs.update(ports);
      rig.wait(250);
    }
  };
  return { ...rig, inputs, receivers, held, tries, poll };
}

it('Pedal 20:0 is switched off, returns as Pedal 24:0, and works again with its mappings', () => {
  const { inputs, receivers, store } = withPorts([{ from: 'cc 20', device: 'Pedal 20:0', to: 'mode' }]);
  inputs.update(['Pedal 20:0']);
  receivers.get('Pedal 20:0')!.receive([0xb0, 20, 127], 0);
  expect(store.get('mode')).toBe(1);
  inputs.update([]);
  expect([receivers.size, inputs.devices()]).toEqual([0, []]);
  inputs.update(['Pedal 24:0']);
  receivers.get('Pedal 24:0')!.receive([0xb0, 20, 0], 0);
  expect([store.get('mode'), inputs.devices()]).toEqual([0, ['Pedal']]);
});

describe('a port that another program holds', () => {
  const PORT = 'Keys 20:0';

  it('is logged once, tried seldom, and opens within 30 s of being let go', () => {
    const { inputs, held, tries, poll, logged, wait } = withPorts();
    held.add(PORT);
    poll([PORT], 600);
    expect(tries.length).toBeLessThan(30);
    expect(logged).toEqual([expect.stringContaining('Keys does not open')]);
    expect(inputs.problems().map(explain)).toEqual(logged);

    held.clear();
    wait(30_000);
    expect(inputs.retryIsDue).toBe(true);
    inputs.update([PORT]);
    expect([inputs.devices(), inputs.problems(), inputs.retryIsDue]).toEqual([['Keys'], [], false]);
  });

  it('opens at once after a replug, and keeps no other port waiting', () => {
    const { inputs, held, poll } = withPorts();
    held.add(PORT);
    poll([PORT], 40);
    inputs.update([PORT, 'Pads 24:0']);
    expect(inputs.devices()).toEqual(['Pads']);
    held.clear();
    inputs.update([]);
    inputs.update([PORT]);
    expect(inputs.devices()).toEqual(['Keys']);
  });
});
