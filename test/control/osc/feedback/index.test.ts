import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { oscSchema } from '../../../../src/control/osc/settings.js';
import { PARAMETERS } from '../../../../src/dsp/parameters/table.js';
import { until } from '../../../support/until.js';
import { openPeer, oscdump, oscsend, startRig, type Peer } from '../rig.js';

async function startWithFeedback(mappings: object[] = []) {
  const rig = await startRig({ feedback: 'sender' }, mappings);
  /** Resolves once the client has had every update that is due: they travel with a change of tempo. */
  const caughtUp = async (client: Peer) => {
    await client.settle();
    const tempo = rig.store.get('tempo') + 1;
    rig.store.set({ tempo }, 'test');
    await until(() => client.at('/sallen/tempo').some(([value]) => value === tempo));
    await client.settle();
  };
  const join = async (host?: string, prepare?: (client: Peer) => void) => {
    const client = await rig.peer(host);
    prepare?.(client);
    // The whole state comes in parts, and may carry the first change. A second one follows its end.
    await caughtUp(client);
    await caughtUp(client);
    client.heard.length = 0;
    return client;
  };
  return { ...rig, caughtUp, join };
}

it("gives oscdump the whole state once its host has spoken, then another's moves", async () => {
  const dump = await oscdump();
  const { osc, store } = await startRig({ feedback: dump.port });
  await oscsend(`osc.udp://127.0.0.1:${osc.port}`, '/ping');
  await until(() => dump.output().includes('/2/push16'));
  for (const { name, byNameOnly } of PARAMETERS) {
    for (const form of byNameOnly ? ['/text s '] : [' ', '/norm f ', '/text s '])
      expect(dump.output()).toContain(`/sallen/${name.replace('.', '/')}${form}`);
  }
  expect(dump.output()).toContain('/sallen/preset/2/text s "auto-wah"');

  store.set({ cutoff: 1200 }, 'midi:Pedal');
  await until(() => dump.output().includes('/1/fader1 f 0.592717'));
  expect(dump.output()).toContain('/sallen/cutoff/text s "1.2 kHz"');
  expect(dump.output()).toContain('/sallen/cutoff f 1200.000000');
});

it('tells the others of a move, and the mover only through its label and other controls', async () => {
  const { join, caughtUp } = await startWithFeedback();
  const [mover, other] = [await join(), await join('127.0.0.2')];
  mover.send('/sallen/q/norm', 1);
  for (const client of [mover, other]) await caughtUp(client);
  expect([other.at('/sallen/q/norm'), other.at('/sallen/q'), other.at('/1/fader2')]).toEqual([
    [[1]],
    [[40]],
    [[1]],
  ]);
  expect([mover.at('/sallen/q/norm'), mover.at('/sallen/q')]).toEqual([[], []]);
  expect([mover.at('/sallen/q/text'), mover.at('/sallen/xy')]).toEqual([[['40']], [[expect.any(Number), 1]]]);
  expect(other.at('/sallen/mix/norm')).toEqual([]);
});

it('tells the mover too when someone else moves the knob straight after', async () => {
  const { join, caughtUp, store } = await startWithFeedback();
  const phone = await join();
  await phone.play('/sallen/mode/norm', 1);
  store.set({ mode: 0 }, 'midi:Pedal');
  await caughtUp(phone);
  expect(phone.at('/sallen/mode/norm')).toEqual([[0]]);
});

it('moves the faders of whoever recalled a preset, and lights the button after its release', async () => {
  const { join, caughtUp, store } = await startWithFeedback();
  const phone = await join();
  for (const value of [1, 0]) {
    phone.heard.length = 0;
    phone.send('/sallen/preset/2', value);
    await caughtUp(phone);
    expect(phone.at('/sallen/preset/2')).toEqual([[1]]);
    if (value === 0) break;
    expect(phone.at('/sallen/env/depth')).toEqual([[Math.fround(store.get('env.depth'))]]);
    expect(phone.at('/sallen/preset/text')).toEqual([['auto-wah']]);
  }
});

it('moves a mapped fader within its own travel, and not the stock meaning', async () => {
  const { join, caughtUp, store } = await startWithFeedback([
    { from: '/1/fader1', to: 'mode', travel: [0, 10] },
  ]);
  const phone = await join();
  store.set({ mode: 0.25, cutoff: 20 }, 'midi:Pedal');
  await caughtUp(phone);
  await phone.play('/1/fader1', 7);
  await caughtUp(phone);
  expect(phone.at('/1/fader1')).toEqual([[2.5]]);
});

it('coalesces to about 30 updates a second, and ends on the last value', async () => {
  const { join, caughtUp, store } = await startWithFeedback();
  const phone = await join();
  const startMs = performance.now();
  for (let cutoff = 101; cutoff <= 200; cutoff++) {
    store.set({ cutoff }, 'midi:Pedal');
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
  await caughtUp(phone);
  expect(phone.at('/sallen/cutoff').length).toBeLessThanOrEqual(2 + (performance.now() - startMs) / 30);
  expect(phone.at('/sallen/cutoff').at(-1)).toEqual([200]);
});

it('sends the whole state again on /sallen/refresh', async () => {
  const { join, caughtUp } = await startWithFeedback();
  const phone = await join();
  phone.send('/sallen/refresh');
  await caughtUp(phone);
  expect(phone.at('/sallen/q')).toEqual([[2]]);
});

it('serves a listener that never speaks, and drops it when the settings change', async () => {
  const { osc } = await startRig();
  const display = await openPeer(osc.port);
  const listener = `127.0.0.1:${display.socket.address().port}`;
  osc.configure(oscSchema.parse({ feedback: 'off', listeners: [listener] }));
  await until(() => display.at('/sallen/q').length > 0);
  expect(osc.status().clients).toEqual([`udp ${listener}`]);
  osc.configure(oscSchema.parse({ feedback: 'off' }));
  expect(osc.status().clients).toEqual([]);
});

it('sends no feedback to its own port', async () => {
  const { osc, peer } = await startRig();
  osc.configure(oscSchema.parse({ feedback: osc.port }));
  await (await peer()).settle();
  expect(osc.status().clients).toEqual([]);
});

describe('a client that echoes 50 ms late', () => {
  it('neither fights the finger nor starts a storm', async () => {
    // With the clock stopped, a busy machine cannot make the echoes later than they are meant to be.
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { join, caughtUp, store, pedal, logs } = await startWithFeedback();
    pedal.presets.recall('auto-wah');
    store.set({ q: 33 }, 'midi:Pedal');
    let [held, echoed] = [0, 0];
    const mirror = await join('127.0.0.2', (client) =>
      client.socket.on('message', (packet) => {
        if (packet.includes('/sallen/g/')) return;
        held++;
        setTimeout(() => {
          client.sendPacket(packet);
          echoed++;
        }, 50);
      }),
    );
    const finger = await join();
    const moves: number[] = [];
    store.onChange((name, value) => name === 'cutoff' && moves.push(value));
    const sweep = [200, 300, 400, 500, 600, 700];
    for (const cutoff of sweep) {
      finger.send('/sallen/cutoff', cutoff);
      await until(() => mirror.at('/sallen/cutoff').some(([value]) => value === cutoff));
    }
    await until(() => echoed === held);
    await mirror.settle();
    await caughtUp(finger);
    await until(() => echoed === held);
    expect([moves, store.get('q'), finger.at('/sallen/cutoff'), logs]).toEqual([sweep, 33, [], []]);
  });
});
