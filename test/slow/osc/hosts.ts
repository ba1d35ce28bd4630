/** A pedal and phones, each in a network namespace of its own, so that nothing reaches a real network. */

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { MAIN, start, type Env } from '../../support/process.js';
import { scratchDir } from '../../support/scratch.js';
import { until } from '../../support/until.js';

export const [PEDAL, PHONE] = ['192.168.7.1', '192.168.7.2'];

export function launch([command, ...args]: string[], env?: Env) {
  const started = start(command, args, env);
  const text = () => started.output.stdout + started.output.stderr;
  return { ...started, text, says: (words: string) => until(() => text().includes(words)) };
}

/** `unshare` is the command that makes the namespace. A user namespace spares the need for root. */
export async function createHost(unshare: string[]) {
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
export async function createNetwork() {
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
