// Runs inside the virtual machine: udev, PipeWire and WirePlumber as on a desktop, and USB interfaces that are
// plugged in one after the other. PipeWire takes the loopback card for "Built-in Audio".
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { api, MAIN, run, startDaemon, until } from './pedal.js';

const INTERFACES = {
  uca202: ['08bb', '2902', 'Burr-Brown from TI', 'USB Audio CODEC', 2, 2],
  umc202hd: ['1397', '0507', 'BEHRINGER', 'UMC202HD 192k', 2, 2],
  'scarlett-2i2': ['1235', '8202', 'Focusrite', 'Scarlett 2i2 USB', 2, 2],
  'motu-m2': ['07fd', '000b', 'MOTU', 'M2', 2, 2],
  rocksmith: ['12ba', '00ff', 'Hercules', 'Rocksmith USB Guitar Adapter', 1, 0],
};
/** Each look starts a program, which takes the emulator's time from WirePlumber. */
const EVERY_MS = 1500;
const PLUG = fileURLToPath(new URL('usb-interface', import.meta.url));

const text = async (...command) => `${(await run(...command)).stdout}`;

async function startDesktop() {
  Object.assign(process.env, { XDG_RUNTIME_DIR: '/tmp/runtime', HOME: '/tmp/home', DISABLE_RTKIT: '1' });
  process.env.SYSTEMD_IGNORE_CHROOT = '1';
  const folders = ['udev/rules.d', 'systemd/seats', 'systemd/users', 'systemd/sessions'].map(
    (name) => `/run/${name}`,
  );
  for (const folder of [...folders, '/tmp/runtime', '/tmp/home']) mkdirSync(folder, { recursive: true });
  // The far end of the USB cable is a card too.
  writeFileSync(
    '/run/udev/rules.d/99-gadget.rules',
    'KERNEL=="card*", ATTR{id}=="UAC2*", ENV{ACP_IGNORE}="1"\n',
  );
  execFileSync('/lib/systemd/systemd-udevd', ['--daemon'], { stdio: 'ignore' });
  await run('udevadm', 'trigger', '--action', 'change', '--subsystem-match', 'sound', '--settle');
  const ports = () => text('pw-link', '--output').catch(() => undefined);
  spawn('pipewire', { stdio: 'ignore' }).unref();
  await until(async () => (await ports()) !== undefined, EVERY_MS);
  spawn('dbus-run-session', ['wireplumber'], { stdio: 'ignore' }).unref();
  await until(async () => (await ports())?.includes('alsa_input'), EVERY_MS);
}

/** The other end of each of the stream's links, by the titles that PipeWire shows, and the client's name. */
async function graph() {
  const objects = (await text('pw-dump'))
    .split(/(?<=^\])\s+/m)
    .filter(Boolean)
    .flatMap((part) => JSON.parse(part));
  const properties = (id) => objects.find((each) => each.id === id)?.info?.props ?? {};
  const title = (port) =>
    `${properties(properties(port)['node.id'])['node.description']}:${properties(port)['port.name']}`;
  const links = objects
    .filter(({ type, info }) => type?.endsWith('Link') && info)
    .map(({ info }) => `${title(info['output-port-id'])} > ${title(info['input-port-id'])}`);
  const stream = objects.find(({ info }) => info?.props?.['node.description'] === 'sallen');
  return {
    links: links.filter((link) => /sallen:(in|out)/.test(link)).sort(),
    client: properties(stream?.info.props['client.id'])['application.name'],
  };
}

export async function onDesktop(names) {
  await startDesktop();
  const daemon = startDaemon(['--state-dir', '/tmp/desktop', '--frames', '1024']);
  const facts = { alone: await daemon.says(/howl/) };
  for (const name of names) {
    await run(PLUG, ...INTERFACES[name].map(String));
    const id = INTERFACES[name][3];
    // It would otherwise wait for the last one, if that has played.
    await api('audio/choose', { device: 'auto' });
    // No sound crosses this bus, so the daemon may never get as far as playing. It links its ports at each try.
    let seen;
    await until(async () => {
      seen = await graph();
      return (
        seen.links.some((link) => link.startsWith(id)) &&
        seen.links.some((link) => link.startsWith('sallen:out_1'))
      );
    }, EVERY_MS);
    const { audio } = JSON.parse(await text(process.execPath, MAIN, 'devices', '--json'));
    facts[name] = { id, ...seen, listed: audio.filter((device) => device.id === id) };
  }
  await daemon.stop();
  return facts;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.log(`facts ${JSON.stringify(await onDesktop(process.argv.slice(2)))}`);
