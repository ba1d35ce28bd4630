import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { listenOnIpv6 } from '../../src/control/ipv6.js';
import { NetworkPolicy } from '../../src/control/network.js';
import { until } from '../support/until.js';
import { startRig } from './osc/rig.js';
import { message, sized } from './osc/wire.js';

async function openSocket() {
  const socket = createSocket('udp6').bind(0, '::1');
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  const heard: Buffer[] = [];
  socket.on('message', (packet) => heard.push(packet));
  return {
    socket,
    port: socket.address().port,
    hears: (bytes: Buffer) => heard.some((each) => each.equals(bytes)),
  };
}

test('OSC over UDP is obeyed, and feedback reaches senders and listeners', async () => {
  const [phone, listener] = [await openSocket(), await openSocket()];
  const { osc } = await startRig({ feedback: 'sender', listeners: [`[0:0::1]:${listener.port}`] });
  phone.socket.send(message('/sallen/q', 9), osc.port, '::1');
  await until(() => [phone, listener].every(({ hears }) => hears(message('/sallen/q/text', '9'))));
  expect(osc.status().clients).toEqual([listener, phone].map(({ port }) => `udp [::1]:${port}`));
});

test('OSC over TCP is obeyed, with feedback', async () => {
  const { osc } = await startRig({ feedback: 'sender' });
  const socket = connect(osc.port, '::1');
  onTestFinished(() => void socket.destroy());
  const chunks: Buffer[] = [];
  socket.on('data', (chunk: Buffer) => chunks.push(chunk)).write(sized(message('/sallen/q', 9)));
  await until(() => Buffer.concat(chunks).includes(message('/sallen/q/text', '9')));
  expect(osc.status().clients).toEqual([`tcp [::1]:${socket.localPort}`]);
});

test('a port that another program holds for IPv6 alone costs a warning', async () => {
  const holder = createServer().listen(0, '::1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  const logs: string[] = [];
  const keep = (line: string) => void logs.push(line);
  const ipv6 = await listenOnIpv6({
    name: 'The panel',
    port: (holder.address() as AddressInfo).port,
    policy: new NetworkPolicy({ lan: false }),
    log: { debug: keep, info: keep, warn: keep, error: keep },
    socketOptions: {},
    accept: (socket) => socket.destroy(),
  });
  ipv6.close();
  expect(logs).toEqual([expect.stringMatching(/The panel does not answer over IPv6.*EADDRINUSE/)]);
});
