import { setImmediate as yieldTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { startDaemon } from '../../support/daemon.js';
import { until } from '../../support/until.js';
import { openPeer, openStream } from '../../control/osc/rig.js';
import { message, sized } from '../../control/osc/wire.js';

const FLOOD = 100_000;
/** Makes the daemon print, on a signal, the memory that is still in use after a collection. */
const PROBE = `process.on('SIGUSR2', () => {
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  console.log(heapUsed + arrayBuffers);
})`;

/** Knob moves, patterns, addresses that never repeat, and noise. */
function packet(index: number): Buffer {
  if (index % 100 === 1) return message('/sallen/{mode,mix}', (index % 7) / 7);
  if (index % 10 === 2) return Buffer.from(`junk${index}`);
  return index % 2 ? message(`/unknown/${index}`, 1) : message('/sallen/cutoff', 20 + (index % 9973));
}

it('answers after 100,000 messages over each of TCP and UDP, with the last value and level memory', async () => {
  const nodeArgs = ['--expose-gc', '--import', `data:text/javascript,${encodeURIComponent(PROBE)}`];
  const daemon = await startDaemon({ nodeArgs });
  const bytesInUse = async () => {
    const before = daemon.output.stdout.length;
    daemon.child.kill('SIGUSR2');
    return Number(await until(() => daemon.output.stdout.slice(before)));
  };
  const packets = Array.from({ length: FLOOD }, (_, index) => packet(index));
  const stream = await openStream(daemon.oscPort);
  const floodTcp = async (count: number, q: number) => {
    const ending = [message('/sallen/q', q), message('/sallen/q')];
    stream.socket.write(Buffer.concat([...packets.slice(0, count), ...ending].map(sized)));
    await until(() => stream.has(message('/sallen/q', q)));
  };

  await floodTcp(10_000, 3);
  await daemon.status();
  const warmBytes = await bytesInUse();
  await floodTcp(FLOOD, 4);
  expect((await daemon.status()).osc).toMatchObject({ received: 99_004, refused: 11_000 });

  const peer = await openPeer(daemon.oscPort);
  for (const [index, each] of packets.entries()) {
    peer.sendPacket(each);
    if (index % 1000 === 0) await yieldTurn();
  }
  // The kernel drops datagrams while its buffer is full, so this one may need repeating.
  await until(() => {
    peer.send('/sallen/q');
    return peer.heard.length > 0;
  });
  expect(peer.heard[0].args).toEqual([4]);
  // Keeping as little as 16 bytes of each message would show.
  expect((await bytesInUse()) - warmBytes).toBeLessThan(1_500_000);
  expect(daemon.logs.length).toBeLessThan(150);
});
