/** The status and the JSON types of every route's answer, of the WebSocket, and of each command's --json. */

import { on } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startJack } from '../../support/jack.js';
import { fakeInputs } from '../../support/keys.js';
import { until } from '../../support/until.js';
import { createUser, launch, PATIENCE_MS, type Daemon, type User } from '../build.js';
import { keyed, type JsonObject } from '../compare.js';
import { shapeOf } from '../shape.js';

/** Called in order. A path with fields is a POST. */
export const CALLS: [path: string, fields?: object][] = [
  ['/api/parameters', { cutoff: '1.2k', k: 1.5, bypass: false, 'lfo.shape': 'saw' }],
  ['/api/tap', {}],
  ['/api/presets/recall', { name: 'auto-wah' }],
  ['/api/presets/recall', { name: 3 }],
  ['/api/presets/next', {}],
  ['/api/presets/previous', {}],
  ['/api/presets/save', { name: 'verse' }],
  ['/api/status'],
  ['/api/presets/delete', { name: 'verse' }],
  ['/api/forget', { target: 'level' }],
  ['/api/forget', { target: 'all' }],
  ['/api/parameters', { cutoff: '1 MHz' }],
  ['/api/presets/recall', { name: 'no such preset' }],
  ['/api/learn', { target: 'q', timeout: 0.1 }],
  ['/api/tap'],
  ['/api/no-such-route'],
  // With no sound card and no radio, these are refused.
  ['/api/audio/mend', {}],
  ['/api/audio/leave', {}],
  ['/api/bluetooth'],
  ['/api/bluetooth/scan', {}],
  ['/api/bluetooth/pair', { address: '00:11:22:33:44:55' }],
  ['/api/bluetooth/forget', { address: '00:11:22:33:44:55' }],
  ['/sallen/cutoff'],
  ['/sallen/cutoff?VALUE'],
  ['/?HOST_INFO'],
];

/** Run in order, with --json, against a daemon. */
const CLIENT_COMMANDS = [
  'set cutoff=800 q=4',
  'preset recall 2',
  'preset next',
  'preset previous',
  'preset save verse',
  'preset list',
  'preset delete verse',
  'learn --list',
  'status',
  'learn --forget all',
];

/** The doctor makes these only where there is a service, a sound card or a Raspberry Pi's sensor. */
const HOST_DEPENDENT_CHECKS = ['service', 'sound card', 'power supply', 'throttling'];

async function describeResponse(response: Response): Promise<JsonObject> {
  const type = response.headers.get('content-type')?.split(';')[0];
  return { status: response.status, type, fields: shapeOf(await response.json()) };
}

export function describeRun({ status, stdout, stderr }: Awaited<ReturnType<User['cli']>>): JsonObject {
  if (!stdout) throw new Error(`A command printed no JSON: ${stderr}`);
  return { status, fields: shapeOf(JSON.parse(stdout)) };
}

async function probeLive(daemon: Daemon): Promise<JsonObject> {
  const socket = new WebSocket(`${daemon.url.replace('http', 'ws')}/api/live`);
  onTestFinished(() => socket.terminate());
  const messages = on(socket, 'message', { signal: AbortSignal.timeout(PATIENCE_MS) });
  const next = async (wanted: (message: JsonObject) => unknown): Promise<JsonObject> => {
    for (;;) {
      const message = JSON.parse(String((await messages.next()).value[0])) as JsonObject;
      if (wanted(message)) return message;
    }
  };
  const first = shapeOf(await next(() => true));
  socket.send(JSON.stringify({ set: { cutoff: 640 }, sequence: 7 }));
  const { status } = await next(({ confirmed }) => confirmed === 7);
  socket.send(JSON.stringify({ set: { cutoff: 'loud' } }));
  const refusal = shapeOf(await next(({ error }) => error));
  return { first, cutoffAfterSet: ((status as JsonObject).parameters as JsonObject).cutoff, refusal };
}

export async function probeRoutes(root: string): Promise<JsonObject> {
  const daemon = await launch(createUser(root));
  const routes: JsonObject = { 'GET /api/status, untouched': shapeOf(await daemon.status()) };
  await daemon.osc.play('/sallen/note', 60);
  const learning = daemon.request('/api/learn', { target: 'level', timeout: 60, add: true });
  const { learning: target } = await until(async () => {
    const status = await daemon.status();
    return status.learning === null ? undefined : status;
  });
  routes['GET /api/status, while learning'] = { learning: target };
  await daemon.teach('/fader');
  routes['POST /api/learn'] = await describeResponse(await learning);
  for (const [path, fields] of CALLS) {
    const name = fields ? `POST ${path} ${JSON.stringify(fields)}` : `GET ${path}`;
    routes[name] = await describeResponse(await daemon.request(path, fields));
  }
  const page = await fetch(daemon.url, { headers: { accept: 'text/html' } });
  routes['GET /, from a browser'] = { status: page.status, type: page.headers.get('content-type') };
  return { ...routes, 'WebSocket /api/live': await probeLive(daemon) };
}

export async function probeOutput(root: string): Promise<JsonObject> {
  const user = createUser(root);
  const daemon = await launch(user);
  const learning = daemon.cli('learn', 'level', '--timeout', '60', '--json');
  await daemon.teach('/fader');
  // These run while learn waits for the fader to rest.
  const [doctor, misspelt, layout] = await Promise.all([
    daemon.cli('doctor', '--json', '--osc-port', '0'),
    user.cli('render', '--no-such-flag'),
    user.cli('touchosc', join(user.home, 'layout.tosc')),
  ]);
  const { findings } = JSON.parse(doctor.stdout) as { findings: { check: string }[] };
  const checks = findings.map(({ check }) => check).filter((check) => !HOST_DEPENDENT_CHECKS.includes(check));
  const output: JsonObject = {
    'doctor, with no device': { ...describeRun(doctor), checks: keyed(checks, (check) => [check, true]) },
    'an unknown flag': { status: misspelt.status },
    touchosc: { status: layout.status },
    'learn level': describeRun(await learning),
  };
  for (const line of CLIENT_COMMANDS)
    output[line] = describeRun(await daemon.cli(...line.split(' '), '--json'));
  return output;
}

/** What exists only while there is a sound server. */
export async function probePlaying(root: string): Promise<JsonObject> {
  const jack = await startJack();
  await jack.cable(100);
  const inputs = fakeInputs();
  inputs.plug('PCsensor FootSwitch');
  inputs.addLed('pedal');
  const user = createUser(root, {}, { ...jack.env, ...inputs.env });
  const output: JsonObject = {
    devices: describeRun(await user.cli('devices', '--json')),
    latency: describeRun(await user.cli('latency', '--json', '--device', 'cable')),
  };
  for (const flags of [[], ['--input', '1']]) {
    const daemon = await launch(user, ['--device', 'system', ...flags]);
    const status = await until(async () => {
      const found = await daemon.status();
      return found.audio.state === 'running' && found.meters.output.length > 0 ? found : undefined;
    });
    const ports = (await jack.ports()).filter((port) => port.startsWith('sallen:'));
    output[['run', ...flags].join(' ')] = {
      status: shapeOf({ audio: status.audio, meters: status.meters }),
      jackPorts: keyed(ports, (port) => [port, true]),
    };
    await daemon.stop();
  }
  return output;
}
