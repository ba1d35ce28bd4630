import { expect, it } from 'vitest';
import { scratchFile } from '../../support/scratch.js';
import { until } from '../../support/until.js';
import { createNetwork, launch, PEDAL } from './hosts.js';

/** The last is a range set aside for documentation, and so a global one. */
const [PRIVATE, LINK_LOCAL, GLOBAL] = ['fd00:7::', 'fe80::', '2001:db8:7::'];

/** With the phone's addresses ending in 2, and the pedal's in 1. */
async function createIpv6Network() {
  const network = await createNetwork();
  const give = (end: number) =>
    [PRIVATE, LINK_LOCAL, GLOBAL]
      .map((prefix) => `ip address add ${prefix}${end}/64 dev wifi nodad`)
      .join(';');
  await network.phone.run(give(2));
  const call = async (...calls: object[]) =>
    JSON.parse(
      await network.phone.run(`${process.execPath} test/slow/osc/call.js '${JSON.stringify(calls)}'`),
    );
  const status = async () => JSON.parse(await network.read(network.pedal, 'http://[::1]:8080/api/status'));
  return { ...network, call, status, connect: () => network.pedal.run(give(1)) };
}

const allowing = (range: string) => scratchFile('sallen.toml', `[network]\nlan = true\nallow = ["${range}"]`);
const [host, nearby, worldwide] = [`${PRIVATE}1`, `${LINK_LOCAL}1%wifi`, `${GLOBAL}1`];

it('with --lan serves private and link-local addresses that come late, under the rules of IPv4', async () => {
  const { pedal, phone, startPedal, connect, call, status } = await createIpv6Network();
  const daemon = await startPedal('--lan');
  const browser = launch([...phone.enter, process.execPath, 'test/slow/osc/browse.js', 'wifi']);
  await connect();
  await until(async () => /fd00:7::1\]:8080/.test(await pedal.run('ss -Hlnt')));
  await browser.says(JSON.stringify({ event: 'up', type: 'osc', port: 8000, addresses: [host] }));

  const exchanges = ['udp', 'tcp', 'http'].flatMap((by) => [host, nearby].map((to) => ({ by, to })));
  expect(await call(...exchanges)).toEqual([...Array(4).fill('feedback'), 200, 200]);
  expect(
    await call(
      { by: 'http', to: host, headers: { host: 'pedal.local:8080', origin: 'http://pedal.local:8080' } },
      { by: 'http', to: host, headers: { origin: `http://[${host}]:8080` } },
      { by: 'http', to: host, headers: { host: 'example.org' } },
      { by: 'http', to: host, headers: { origin: 'http://example.org' } },
      { by: 'http', to: nearby, path: '/api/backup' },
      { by: 'http', to: host, from: `${GLOBAL}2` },
      // A phone that tries this first must be free to go on to another address.
      { by: 'http', to: worldwide },
      { by: 'tcp', to: worldwide },
      { by: 'udp', to: worldwide, waits: false },
    ),
  ).toEqual([200, 200, 403, 403, 401, 'ECONNRESET', 'ECONNREFUSED', 'ECONNREFUSED', 'sent']);
  await daemon.says(`refused ${GLOBAL}2`);
  expect((await status()).osc.clients).toEqual([`udp [${PRIVATE}2]:9000`, `udp [${LINK_LOCAL}2%wifi]:9000`]);
});

it.each([
  ['without --lan', undefined, ['ECONNREFUSED', 'ECONNREFUSED', 'ECONNREFUSED']],
  ['allowing only IPv4', '192.168.7.0/24', ['ECONNREFUSED', 'ECONNREFUSED', 'ECONNREFUSED']],
  ['allowing a global range', `${GLOBAL}/64`, ['ECONNREFUSED', 'ECONNREFUSED', 200]],
])('%s it listens where an allowed host may call, and nowhere else', async (_, range, answers) => {
  const { startPedal, connect, call, status } = await createIpv6Network();
  await connect();
  await startPedal(...(range ? ['--config', allowing(range)] : []));
  const calls = [host, nearby, worldwide].map((to) => ({ by: 'http', to }));
  expect(await call({ by: 'udp', to: host, waits: false }, ...calls)).toEqual(['sent', ...answers]);
  expect((await status()).osc.received).toBe(0);
});

it('plays over IPv4, with no warning about it, on a host with IPv6 disabled', async () => {
  const { pedal, phone, startPedal, read } = await createNetwork();
  await pedal.run(`echo 1 > /proc/sys/net/ipv6/conf/all/disable_ipv6; ip address add ${PEDAL}/24 dev wifi`);
  for (const [flags, caller, address] of [
    [[], pedal, '127.0.0.1'],
    [['--lan'], phone, PEDAL],
  ] as const) {
    const daemon = await startPedal(...flags);
    expect(JSON.parse(await read(caller, `http://${address}:8080/sallen/q?VALUE`))).toEqual({ VALUE: [2] });
    expect(await daemon.stop()).toBe(0);
    expect(daemon.text()).not.toMatch(/IPv6|UDP only/);
  }
});
