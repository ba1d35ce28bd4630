/** A pedal and a phone, each in a network namespace of its own, so that nothing reaches a real network. */

import { expect, it } from 'vitest';
import { MAIN, run } from '../../support/process.js';
import { until } from '../../support/until.js';
import { createNetwork, PEDAL } from '../osc/hosts.js';

const HOSTS = [PEDAL, '[fd00:7::1]'];

async function inside({ enter: [program, ...enter] }: { enter: string[] }, ...command: string[]) {
  const { status, stdout, stderr } = await run(program, [...enter, ...command]);
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

const CALLER = `
  const [host, calls] = [process.argv[1], JSON.parse(process.argv[2])];
  let cookie = '';
  for (const [path, body] of calls) {
    const options = { method: body ? 'POST' : 'GET', body: JSON.stringify(body), headers: { cookie } };
    const response = await fetch('http://' + host + ':8080/api/' + path, options);
    cookie = response.headers.get('set-cookie')?.split(';')[0] ?? cookie;
    process.stdout.write(response.status + ' ');
  }`;

it('asks a phone for the PIN that only the pedal shows, and leaves OSC to the allowed addresses', async () => {
  const { pedal, phone, startPedal } = await createNetwork();
  await pedal.run(`ip address add ${PEDAL}/24 dev wifi; ip address add fd00:7::1/64 dev wifi nodad`);
  await phone.run('ip address add fd00:7::2/64 dev wifi nodad');
  const daemon = await startPedal('--lan');
  const sallen = (...words: string[]) =>
    inside(pedal, process.execPath, MAIN, ...words, '--http-port', '8080');
  const call = (host: string, ...calls: [string, object?][]) =>
    inside(phone, process.execPath, '--input-type=module', '-e', CALLER, host, JSON.stringify(calls));

  const pin = /^PIN +(\d{6})/m.exec(await sallen('status'))![1];
  for (const host of HOSTS) {
    expect(
      await call(
        host,
        ['status'],
        ['backup'],
        ['pin'],
        ['unlock', { pin: '000000' }],
        ['unlock', { pin }],
        ['backup'],
        ['pin'],
      ),
    ).toBe('200 401 403 403 200 200 403 ');
  }
  await sallen('pin', '--for', 'all');
  expect(await call(HOSTS[0], ['status'], ['tap', {}], ['unlock', { pin }], ['status'])).toBe(
    '401 401 200 200 ',
  );
  await inside(phone, 'oscsend', HOSTS[0], '8000', '/sallen/q', 'f', '9');
  await until(async () => JSON.parse(await sallen('status', '--json')).parameters.q === 9);
  expect(daemon.output.stderr).not.toMatch(new RegExp(`\\b${pin}\\b`));
});
