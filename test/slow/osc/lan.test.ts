import { expect, it } from 'vitest';
import { scratchFile } from '../../support/scratch.js';
import { until } from '../../support/until.js';
import { createHost, createNetwork, launch, PEDAL, PHONE } from './hosts.js';

/** A range set aside for documentation, and so not a private one. */
const [PEDAL_OUTSIDE, STRANGER] = ['203.0.113.1', '203.0.113.2'];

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
    '[::1]:8000',
    '[::1]:8000',
    '[::1]:8080',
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

  // A network with nobody allowed gets no mDNS socket, and an address that goes away takes its own with it.
  const responders = async () => (await pedal.run('ss -Hlnu sport 5353')).trim().split('\n').length;
  await daemon.says(`No phone on the network ${PEDAL_OUTSIDE}/24 may connect`);
  expect(await responders()).toBe(1);
  await pedal.run('ip address add 10.7.0.1/24 dev wifi');
  await until(async () => (await responders()) === 2);
  await pedal.run('ip address delete 10.7.0.1/24 dev wifi');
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

it('answers mDNS to the one phone that is allowed, and a stranger beside it hears nothing', async () => {
  const { pedal, phone, startPedal } = await createNetwork();
  const stranger = await createHost([...phone.enter, 'unshare', '--net']);
  await pedal.run(`ip link add name air type bridge; ip link set wifi master air; ip link set air up
    ip link add name other type veth peer name wifi netns ${stranger.pid}; ip link set other master air up
    ip address add ${PEDAL}/24 dev air`);
  await stranger.run(
    'ip address add 192.168.7.3/24 dev wifi; ip link set wifi up; ip route add default dev wifi',
  );
  const browse = (host: typeof phone) => launch([...host.enter, process.execPath, 'test/slow/osc/browse.js']);
  const [outsider, browser] = [browse(stranger), browse(phone)];
  await until(() => stranger.run('ss -Hlnu sport 5353'));
  const daemon = await startPedal(
    '--config',
    scratchFile('a.toml', `[network]\nlan = true\nallow = ["${PHONE}"]`),
  );
  await browser.says(JSON.stringify({ event: 'up', type: 'osc', port: 8000, addresses: [PEDAL] }));
  await daemon.stop();
  await browser.says('"event":"down","type":"osc"');
  expect(outsider.text()).toBe('');

  // The stranger does hear a pedal that allows it.
  await startPedal('--lan');
  await outsider.says('"event":"up"');
});
