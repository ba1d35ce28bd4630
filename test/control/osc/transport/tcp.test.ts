import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { oscSchema } from '../../../../src/control/osc/settings.js';
import { until } from '../../../support/until.js';
import { openSocket, openStream, oscsend, startRig } from '../rig.js';
import { message, sized, slip } from '../wire.js';

it("takes oscsend's TCP", async () => {
  const { osc, store } = await startRig({ feedback: 'sender' });
  await oscsend(`osc.tcp://127.0.0.1:${osc.port}`, '/sallen/cutoff', 'f', '330');
  await until(() => store.get('cutoff') !== 1000 && osc.status().clients.length === 0);
  expect(store.get('cutoff')).toBe(330);
});

it.each([
  ['length', sized],
  ['SLIP', slip],
])('sets, answers and gives feedback in %s framing', async (_, frame) => {
  const { osc, store } = await startRig({ feedback: 'sender' });
  const phone = await openStream(osc.port);
  // -6 as a float begins with SLIP's end mark.
  phone.socket.write(Buffer.concat([message('/sallen/level', -6), message('/sallen/k')].map(frame)));
  await until(() => phone.has(frame(message('/sallen/k', 1.5))));
  expect(store.get('level')).toBe(-6);
  store.set({ level: -3 }, 'midi:Pedal');
  await until(() => phone.has(frame(message('/sallen/level', -3))));
  expect(phone.has(message('/sallen/level', -6))).toBe(false);
});

it('stops feedback on an open connection when it is turned off', async () => {
  const { osc } = await startRig({ feedback: 'sender' });
  (await openStream(osc.port)).socket.write(sized(message('/ping')));
  await until(() => osc.status().clients.length === 1);
  osc.configure(oscSchema.parse({ feedback: 'off' }));
  expect(osc.status().clients).toEqual([]);
});

it('goes on after a bad packet in a good frame', async () => {
  const { osc, store } = await startRig();
  (await openStream(osc.port)).socket.write(
    Buffer.concat([Buffer.from('/junk'), message('/sallen/q', 7)].map(sized)),
  );
  await until(() => store.get('q') === 7);
  expect(osc.status().refused).toBe(1);
});

it('hangs up on HTTP, whatever its body holds', async () => {
  const { osc, store, logs } = await startRig();
  const { socket } = await openStream(osc.port);
  socket.write(Buffer.concat([Buffer.from('POST / HTTP/1.1\r\n\r\n'), slip(message('/sallen/q', 7))]));
  await until(() => socket.destroyed);
  expect([store.get('q'), logs]).toEqual([2, [expect.stringContaining('does not speak OSC')]]);
});

it('refuses the 17th connection until one of the 16 has gone', async () => {
  const { osc, store, logs } = await startRig({ feedback: 'sender' });
  const open = await Promise.all(Array.from({ length: 16 }, () => openStream(osc.port)));
  for (const { socket } of open) socket.write(sized(message('/ping')));
  await until(() => osc.status().clients.length === 16);
  const { socket } = await openStream(osc.port);
  await until(() => socket.destroyed);
  expect(logs).toEqual([expect.stringContaining('16 are open already')]);

  open[0].socket.destroy();
  await until(() => osc.status().clients.length === 15);
  (await openStream(osc.port)).socket.write(sized(message('/sallen/q', 7)));
  await until(() => store.get('q') === 7);
});

it('plays on over UDP when a web server holds the TCP port', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { osc, logs, peer } = await startRig({ port: (server.address() as AddressInfo).port });
  expect(await (await peer()).ask('/sallen/q')).toEqual([2]);
  expect([osc.status().tcp, logs]).toEqual([false, [expect.stringContaining('UDP only')]]);
});

it('fails with a remedy when the UDP port is taken', async () => {
  const { port } = (await openSocket()).address();
  await expect(startRig({ port })).rejects.toThrow(/Another sallen may be running.*--osc-port/);
});
