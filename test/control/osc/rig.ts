/** The real OSC service on a real pedal, and peers that reach it over loopback. */

import { execFile } from 'node:child_process';
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import type { AudioMonitor } from '../../../src/control/pedal/audio-status.js';
import { mappingSchema } from '../../../src/control/mapping/schema.js';
import { NetworkPolicy } from '../../../src/control/network.js';
import { startOsc } from '../../../src/control/osc/index.js';
import { oscSchema } from '../../../src/control/osc/settings.js';
import { createPedal } from '../../../src/control/pedal/index.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { start } from '../../support/process.js';
import { until } from '../../support/until.js';
import { message, parse, type Heard, type Value } from './wire.js';

/** Feedback is off unless `settings` say otherwise, so that nothing goes to a port that is not the test's. */
export async function startRig(settings: object = {}, mappings: object[] = []) {
  const logs: string[] = [];
  const keep = (line: string) => void logs.push(line);
  const store = new ParameterStore();
  const pedal = createPedal(store, {} as AudioMonitor, { debug: keep, info: keep, warn: keep, error: keep });
  pedal.mapper.configure(
    mappings.map((entry) => mappingSchema.parse(entry)),
    { defaults: true },
  );
  const parsed = oscSchema.parse({ port: 0, feedback: 'off', ...settings });
  const osc = await startOsc(pedal, parsed, new NetworkPolicy({ lan: false }));
  onTestFinished(() => osc.close());
  return { pedal, store, osc, logs, peer: (host?: string) => openPeer(osc.port, host) };
}

export async function openSocket(host = '127.0.0.1'): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 20 }).bind(0, host);
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  return socket;
}

export async function openPeer(port: number, host?: string) {
  const socket = await openSocket(host);
  const heard: Heard[] = [];
  socket.on('message', (packet) => heard.push(parse(packet)));
  const sendPacket = (packet: Buffer) => socket.send(packet, port, '127.0.0.1');
  const send = (address: string, ...args: Value[]) => sendPacket(message(address, ...args));
  const at = (address: string) => heard.filter((each) => each.address === address).map(({ args }) => args);
  const ask = async (address: string) => {
    const before = at(address).length;
    send(address);
    while (at(address).length === before) await once(socket, 'message');
    return at(address)[before];
  };
  /** Resolves once all that was sent has been obeyed. No feedback uses this address. */
  const settle = async () => void (await ask('/sallen/g/norm'));
  const play = (address: string, ...args: Value[]) => {
    send(address, ...args);
    return settle();
  };
  return { socket, heard, sendPacket, send, at, ask, settle, play };
}

export type Peer = Awaited<ReturnType<typeof openPeer>>;

export async function openStream(port: number) {
  const socket = connect(port, '127.0.0.1');
  const chunks: Buffer[] = [];
  socket.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return { socket, has: (bytes: Buffer) => Buffer.concat(chunks).includes(bytes) };
}

export async function oscsend(url: string, ...args: string[]): Promise<void> {
  await promisify(execFile)('oscsend', [url, ...args]);
}

/** liblo's receiver on a free port. It has heard a message by the time this resolves. */
export async function oscdump(): Promise<{ port: number; output(): string }> {
  const finder = createSocket('udp4').bind(0);
  await once(finder, 'listening');
  const { port } = finder.address();
  await once(finder.close(), 'close');
  const { output } = start('oscdump', ['-L', String(port)]);
  const probe = await openPeer(port);
  await until(() => {
    probe.send('/ready');
    return output.stdout.includes('/ready');
  });
  return { port, output: () => output.stdout };
}
