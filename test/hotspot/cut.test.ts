import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { cutAmong } from '../../src/hotspot/cut.js';
import { type Socket, tcpSockets } from '../../src/hotspot/sockets.js';
import { run } from '../support/process.js';

const RADIO = ['192.168.7.50', 'fe80::1:2'];
const socket = (address: string, peer: string): Socket => ({ state: 'connected', address, port: 22, peer });

test.each(['192.168.7.50', '::ffff:192.168.7.50', 'fe80::1:2%wlan0'])('SSH to %s is cut', (address) => {
  expect(cutAmong(RADIO, [address], [])).toEqual({ own: true, peers: [] });
});

test('SSH over a cable is not cut, and neither is a socket that only listens', () => {
  const listening: Socket = { ...socket(RADIO[0], '0.0.0.0'), state: 'listening' };
  expect(cutAmong(RADIO, ['192.168.7.5'], [socket('192.168.7.5', '192.168.7.1'), listening])).toBeUndefined();
});

test('without a trace of SSH, as in tmux or VNC, any connection over the radio counts', () => {
  const full = (end: string) => `fe80:0000:0000:0000:0000:0000:${end}`;
  const sockets = [socket(RADIO[0], '192.168.7.1'), socket(full('0001:0002'), full('0000:0009'))];
  expect(cutAmong(RADIO, [], [...sockets, ...sockets])).toEqual({
    own: false,
    peers: ['192.168.7.1', 'fe80::9'],
  });
});

test('SSH is found through a parent that drops its variable, as sudo does', async () => {
  const script = `import('./dist/hotspot/cut.js').then((cut) => console.log(cut.sshAddresses()[0]))`;
  const words = ['-c', 'env -u SSH_CONNECTION "$0" -e "$1"; true', process.execPath, script];
  const { stdout } = await run('sh', words, { SSH_CONNECTION: '192.168.7.1 50000 192.168.7.50 22' });
  expect(stdout).toBe('192.168.7.50\n');
});

test("the kernel's table gives both ends of a connection", async () => {
  const server = createServer().listen(0, '127.0.0.2');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const client = connect({ host: '127.0.0.2', port, localAddress: '127.0.0.3' });
  onTestFinished(() => void (client.destroy(), server.close()));
  await once(server, 'connection');
  expect(tcpSockets()).toContainEqual({ state: 'listening', address: '127.0.0.2', port, peer: '0.0.0.0' });
  expect(tcpSockets()).toContainEqual({ state: 'connected', address: '127.0.0.2', port, peer: '127.0.0.3' });
});
