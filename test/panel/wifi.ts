import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import type { Daemon } from '../support/daemon.js';

const TICK_MS = 10;

/**
 * A poor link to the daemon, as a TCP relay. Like a real one it loses nothing: what is held up arrives later,
 * even if the sender has hung up since. Open the panel on it in place of the daemon.
 */
export async function poorLink(daemon: Daemon, bytesPerSecond = Infinity) {
  const link = {
    ...daemon,
    stalled: false,
    webSockets: 'pass' as 'pass' | 'refuse' | 'swallow',
    /** Towards the browser: what it has got, and what waits. */
    delivered: 0,
    queued: () => [...lanes].reduce((sum, { bytes, isDown }) => sum + (isDown ? bytes.length : 0), 0),
  };
  const lanes = new Set<{ to: Socket; bytes: Buffer; isDown: boolean; isOver: boolean }>();
  const relay = (from: Socket, to: Socket, isDown: boolean) => {
    const lane = { to, bytes: Buffer.alloc(0), isDown, isOver: false };
    lanes.add(lane);
    from.on('data', (data) => {
      if (link.webSockets === 'pass' || !data.includes('Upgrade: websocket'))
        lane.bytes = Buffer.concat([lane.bytes, data]);
      else if (link.webSockets === 'refuse') from.destroy();
    });
    from.on('error', () => undefined).on('close', () => (lane.isOver = true));
  };
  const server = createServer({ noDelay: true }, (browser) => {
    const pedal = connect({ port: daemon.httpPort, host: '127.0.0.1', noDelay: true });
    relay(browser, pedal, false);
    relay(pedal, browser, true);
  });
  let lastMs = performance.now();
  const timer = setInterval(() => {
    const [elapsedMs, busy] = [
      performance.now() - lastMs,
      [...lanes].filter((l) => l.isDown && l.bytes.length),
    ];
    lastMs += elapsedMs;
    for (const lane of link.stalled ? [] : lanes) {
      const share = lane.isDown ? (bytesPerSecond * elapsedMs) / 1000 / busy.length : Infinity;
      const count = Math.min(lane.bytes.length, Math.floor(share));
      if (count > 0) lane.to.write(lane.bytes.subarray(0, count));
      else if (lane.isOver && lane.bytes.length === 0 && lanes.delete(lane)) lane.to.end();
      lane.bytes = lane.bytes.subarray(count);
      if (lane.isDown) link.delivered += count;
    }
  }, TICK_MS);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    clearInterval(timer);
    server.close();
    for (const { to } of lanes) to.destroy();
  });
  return Object.assign(link, { httpPort: (server.address() as AddressInfo).port });
}
