/** A pedal and a phone, each in a network namespace of its own, so that nothing reaches a real network. */

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { MAIN, start, type Env } from '../../support/process.js';
import { scratchDir } from '../../support/scratch.js';
import { until } from '../../support/until.js';

const [PEDAL, PHONE] = ['192.168.7.1', '192.168.7.2'];
/** A range set aside for documentation, and so not a private one. */
const [PEDAL_OUTSIDE, STRANGER] = ['203.0.113.1', '203.0.113.2'];

function launch([command, ...args]: string[], env?: Env) {
  const started = start(command, args, env);
  const text = () => started.output.stdout + started.output.stderr;
  return { ...started, text, says: (words: string) => until(() => text().includes(words)) };
}

/** `unshare` is the command that makes the namespace. A user namespace spares the need for root. */
async function createHost(unshare: string[]) {
  const holder = launch([...unshare, 'sh', '-c', 'ip link set lo up && echo ready && exec sleep 600']);
  await holder.says('\n');
  expect(holder.text()).toBe('ready\n');
  const { pid } = holder;
  const enter = ['nsenter', `--target=${pid}`, '--user', '--net', '--preserve-credentials'];
  const run = async (script: string) =>
    (await promisify(execFile)(enter[0], [...enter.slice(1), 'sh', '-ec', script])).stdout;
  return { pid, enter, run };
}

/** The pedal has no address yet, and never a default route: it is its own hotspot. */
async function createNetwork() {
  const pedal = await createHost(['unshare', '--user', '--map-root-user', '--net']);
  const phone = await createHost([...pedal.enter, 'unshare', '--net']);
  await pedal.run(`ip link add name wifi type veth peer name wifi netns ${phone.pid}; ip link set wifi up`);
  await phone.run(`ip address add ${PHONE}/24 dev wifi; ip link set wifi up; ip route add default dev wifi`);

  const startPedal = async (...flags: string[]) => {
    const home = scratchDir();
    const env = {
      HOME: home,
      XDG_CONFIG_HOME: home,
      XDG_STATE_HOME: home,
      XDG_RUNTIME_DIR: home,
      JACK_DEFAULT_SERVER: 'absent',
    };
    const command = [process.execPath, MAIN, 'run', '--device', 'no such card', ...flags];
    const daemon = launch([...pedal.enter, ...command], env);
    await daemon.says('OSC is on port 8000');
    return daemon;
  };
  const read = (host: typeof pedal, url: string) =>
    host.run(`${process.execPath} -e "fetch('${url}').then((r) => r.text()).then(console.log)"`);
  return { pedal, phone, startPedal, read };
}

it('lets no phone in without --lan', async () => {
  const { pedal, phone, startPedal, read } = await createNetwork();
  await pedal.run(`ip address add ${PEDAL}/24 dev wifi`);
  await startPedal();
  await phone.run(`oscsend ${PEDAL} 8000 /sallen/q f 9`);
  expect(JSON.parse(await read(pedal, 'http://127.0.0.1:8080/sallen/q?VALUE'))).toEqual({ VALUE: [2] });
  const listening = (await pedal.run('ss -Hlntu')).trim().split('\n');
  expect(listening.map((line) => line.split(/\s+/)[4]).sort()).toEqual([
    '127.0.0.1:8000',
    '127.0.0.1:8000',
    '127.0.0.1:8080',
  ]);
});

it('with --lan is found and played by a phone on a network that comes up late, and by no stranger', async () => {
  const { pedal, phone, startPedal, read } = await createNetwork();
  const daemon = await startPedal('--lan');
  await daemon.says('No network yet');
  const browser = launch([...phone.enter, process.execPath, 'test/slow/osc/browse.js']);
  const labels = launch([...phone.enter, 'oscdump', '-L', '9000']);
  await until(() => phone.run('ss -Hlnu sport 9000'));
  await pedal.run(`ip address add ${PEDAL}/24 dev wifi`);
  await daemon.says(`OSC to host ${PEDAL}, port 8000`);
  await browser.says(JSON.stringify({ event: 'up', type: 'osc', port: 8000, addresses: [PEDAL] }));
  await browser.says(JSON.stringify({ event: 'up', type: 'oscjson', port: 8080, addresses: [PEDAL] }));

  await phone.run(`oscsend ${PEDAL} 8000 /1/fader1 f 1`);
  await labels.says('/sallen/cutoff/text s "20 kHz"');
  expect(JSON.parse(await read(phone, `http://${PEDAL}:8080/?HOST_INFO`))).toMatchObject({ OSC_PORT: 8000 });

  await pedal.run(`ip address add ${PEDAL_OUTSIDE}/24 dev wifi`);
  await phone.run(`ip address add ${STRANGER}/24 dev wifi`);
  await phone.run(
    `oscsend ${PEDAL_OUTSIDE} 8000 /sallen/q f 9; oscsend osc.tcp://${PEDAL_OUTSIDE}:8000 /sallen/q f 9 || true`,
  );
  await daemon.says(`refused ${STRANGER}`);
  const status = async () => JSON.parse(await read(pedal, 'http://127.0.0.1:8080/api/status'));
  // oscsend may try a refused connection again.
  await until(async () => (await status()).osc.refused >= 2);
  expect(await status()).toMatchObject({ parameters: { q: 2 }, osc: { clients: [`udp ${PHONE}:9000`] } });

  // An address that goes away takes its mDNS socket with it.
  const responders = async () => (await pedal.run('ss -Hlnu sport 5353')).trim().split('\n').length;
  await until(async () => (await responders()) === 2);
  await pedal.run(`ip address delete ${PEDAL_OUTSIDE}/24 dev wifi`);
  await until(async () => (await responders()) === 1);

  expect(await daemon.stop()).toBe(0);
  await browser.says('"event":"down","type":"osc"');
});

it('plays on when another program keeps the mDNS port to itself', async () => {
  const { pedal, phone, startPedal, read } = await createNetwork();
  await pedal.run(`ip address add ${PEDAL}/24 dev wifi`);
  const hold = "require('dgram').createSocket('udp4').bind(5353, () => console.log('bound'))";
  await launch([...pedal.enter, process.execPath, '-e', hold]).says('bound');
  await (await startPedal('--lan')).says('Type the address into the phone');
  expect(JSON.parse(await read(phone, `http://${PEDAL}:8080/sallen/q?VALUE`))).toEqual({ VALUE: [2] });
});
