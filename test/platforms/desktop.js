// Runs inside the virtual machine: udev, PipeWire and WirePlumber as on a desktop, and USB interfaces that are
// plugged in one after the other. PipeWire takes the loopback card for "Built-in Audio".
import { readdirSync, utimesSync } from 'node:fs';
import { api, RATE, run, startDaemon } from '../slow/audio/pedal.js';
import { startDesktop, text, waitFor } from './desktop-session.js';

const INTERFACES = {
  uca202: ['08bb', '2902', 'Burr-Brown from TI', 'USB Audio CODEC', 2, 2],
  umc202hd: ['1397', '0507', 'BEHRINGER', 'UMC202HD 192k', 2, 2],
  'scarlett-2i2': ['1235', '8202', 'Focusrite', 'Scarlett 2i2 USB', 2, 2],
  'motu-m2': ['07fd', '000b', 'MOTU', 'M2', 2, 2],
  rocksmith: ['12ba', '00ff', 'Hercules', 'Rocksmith USB Guitar Adapter', 1, 0],
};
const CLOCK = `{ factory.name=support.null-audio-sink media.class=Audio/Sink node.name=clock node.virtual=true
  object.linger=true priority.driver=30000 priority.session=0 audio.position=[FL FR] }`;

/**
 * No sound crosses this bus, so its cards never end a period. A null sink has a timer, and drives all that is
 * linked to it. The daemon links its own sink to whatever it plays.
 */
function linkClock() {
  // It fails if the link is there already. It is made again because a daemon that starts over has a new sink.
  return run('pw-link', 'sallen:monitor_FL', 'clock:playback_FL').catch(() => undefined);
}

/** sallen gives PipeWire 45 s for a card that is new, and an emulator on a busy host may need longer. */
function keepCardsNew() {
  for (const name of readdirSync('/dev/snd').filter((each) => each.startsWith('control'))) {
    try {
      utimesSync(`/dev/snd/${name}`, new Date(), new Date());
    } catch (error) {
      if (error.code !== 'ENOENT') throw error;
    }
  }
}

/** The stream's links to cards, as { in_0: 'KERNEL'S NAME / NODE'S TITLE:PORT' }, and the name of its client. */
async function graph() {
  const objects = (await text('pw-dump'))
    .split(/(?<=^\])\s+/m)
    .filter(Boolean)
    .flatMap((part) => JSON.parse(part));
  const properties = (id) => objects.findLast((each) => each.id === id)?.info?.props ?? {};
  const stream = objects.find(({ info }) => info?.props?.['node.description'] === 'sallen');
  const links = {};
  for (const { info } of objects.filter(({ type, info }) => type?.endsWith('Link') && info)) {
    const ends = [info['output-port-id'], info['input-port-id']].map(properties);
    const own = ends.find((port) => port['node.id'] === stream?.id);
    const other = ends.find((port) => port !== own);
    const node = properties(other['node.id']);
    const card = properties(node['device.id'])['api.alsa.card.name'];
    if (own && card) links[own['port.name']] = `${card} / ${node['node.description']}:${other['port.name']}`;
  }
  return { links, client: properties(stream?.info.props['client.id'])['application.name'] };
}

async function plugIn(daemon, name) {
  const id = INTERFACES[name][3];
  // The daemon does not answer while it starts over, which a starved emulator can make it do.
  const audio = async () => (await api('status').catch(() => undefined))?.audio ?? {};
  await run('test/slow/audio/usb-interface', ...INTERFACES[name].map(String));
  let seen;
  await waitFor(`links to ${id}`, async () => {
    const { stream, reason } = await audio();
    if (reason?.includes('no sound')) await linkClock();
    seen = stream && { stream, ...(await graph()) };
    return seen?.links.in_0?.startsWith(id) && seen.links.out_1;
  });
  const { devices } = await api('audio');
  return { id, ...seen, listed: devices.filter((device) => device.id === id).length };
}

await startDesktop();
const daemon = startDaemon(['--state-dir', '/tmp/desktop', '--rate', `${RATE}`, '--frames', '512']);
try {
  const facts = { alone: await daemon.says(/howl/) };
  await run('pw-cli', 'create-node', 'adapter', CLOCK);
  setInterval(keepCardsNew, 10_000).unref();
  for (const name of process.argv.slice(2)) {
    facts[name] = await plugIn(daemon, name);
    console.error(name, JSON.stringify(facts[name].links));
  }
  console.log(`facts ${JSON.stringify(facts)}`);
} finally {
  await daemon.stop();
}
