/** A pedal and a phone, each in a network namespace of its own, so that nothing reaches a real network. */

import { expect, it } from 'vitest';
import { MAIN, run, start } from '../../support/process.js';
import { scratchDir } from '../../support/scratch.js';
import { until } from '../../support/until.js';

const HOSTS = ['192.168.7.1', '[fd00:7::1]'];

async function createHost(...unshare: string[]) {
  const holder = start(unshare[0], [
    ...unshare.slice(1),
    'sh',
    '-c',
    'ip link set lo up && echo ready && exec sleep 600',
  ]);
  await until(() => holder.output.stdout);
  const enter = [`--target=${holder.pid}`, '--user', '--net', '--preserve-credentials'];
  const inside = async (...command: string[]) => {
    const { status, stdout, stderr } = await run('nsenter', [...enter, ...command]);
    expect([status, stderr]).toEqual([0, '']);
    return stdout;
  };
  return { pid: holder.pid, enter, inside };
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
  const pedal = await createHost('unshare', '--user', '--map-root-user', '--net');
  const phone = await createHost('nsenter', ...pedal.enter, 'unshare', '--net');
  await pedal.inside('sh', '-ec', `ip link add name wifi type veth peer name wifi netns ${phone.pid}`);
  for (const [at, host] of [pedal, phone].entries()) {
    await host.inside(
      'sh',
      '-ec',
      `ip address add 192.168.7.${at + 1}/24 dev wifi; ip address add fd00:7::${at + 1}/64 dev wifi nodad; ip link set wifi up`,
    );
  }
  const home = scratchDir();
  const env = {
    HOME: home,
    XDG_CONFIG_HOME: home,
    XDG_STATE_HOME: home,
    XDG_RUNTIME_DIR: home,
    JACK_DEFAULT_SERVER: 'absent',
  };
  const daemon = start(
    'nsenter',
    [...pedal.enter, process.execPath, MAIN, 'run', '--lan', '--device', 'no such card'],
    env,
  );
  await until(() => daemon.output.stderr.includes('OSC is on port 8000'));
  const sallen = (...words: string[]) =>
    pedal.inside(process.execPath, MAIN, ...words, '--http-port', '8080');
  const call = (host: string, ...calls: [string, object?][]) =>
    phone.inside(process.execPath, '--input-type=module', '-e', CALLER, host, JSON.stringify(calls));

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
  await phone.inside('oscsend', HOSTS[0], '8000', '/sallen/q', 'f', '9');
  await until(async () => JSON.parse(await sallen('status', '--json')).parameters.q === 9);
  expect(daemon.output.stderr).not.toMatch(new RegExp(`\\b${pin}\\b`));
});
