/** The web server in this process, over a real pedal and real OSC. Only the sound card is made up. */

import { once } from 'node:events';
import { request, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import type { Trouble } from '../../../src/base/trouble.js';
import type { AudioStatus, Meters } from '../../../src/control/pedal/audio-status.js';
import { NetworkPolicy } from '../../../src/control/network.js';
import { startOsc } from '../../../src/control/osc/index.js';
import { createOscQuery } from '../../../src/control/osc/query/index.js';
import { oscSchema } from '../../../src/control/osc/settings.js';
import { createPedal } from '../../../src/control/pedal/index.js';
import { ParameterStore } from '../../../src/control/pedal/store.js';
import { startWeb } from '../../../src/control/web/index.js';
import { LIMITS, type Limits } from '../../../src/control/web/limits.js';

interface Ask {
  body?: unknown;
  method?: string;
  headers?: OutgoingHttpHeaders;
  localAddress?: string;
  signal?: AbortSignal;
}

export function eventually<T>(assertion: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(assertion, { timeout: 30_000, interval: 20 });
}

export async function serve(limits: Partial<Limits> = {}, policy = new NetworkPolicy({ lan: false })) {
  const audio: AudioStatus = {
    state: 'waiting',
    reason: 'No card.',
    stream: null,
    xruns: 0,
    load: 0,
    worstPeriodMs: 0,
  };
  const meters: Meters = {
    input: [],
    output: [],
    inputClips: 0,
    outputClips: 0,
    cutoffHz: 0,
    envelope: 0,
    trigger: 0,
    onsets: 0,
    step: 1,
    gate: 1,
    resting: false,
    slots: [0, 0, 0, 0],
  };
  const midi = {
    available: true,
    reason: null,
    inputs: [] as string[],
    clock: null,
    problems: [] as string[],
    troubles: [] as Trouble[],
  };
  const [hints, logs]: string[][] = [[], []];
  const record = (message: string): void => void logs.push(message);
  const pedal = createPedal(
    new ParameterStore(),
    { status: () => audio, meters: () => meters, hints: () => hints.map((text) => ({ text })) },
    { debug: record, info: record, warn: record, error: record },
  );
  const osc = await startOsc(pedal, oscSchema.parse({ port: 0, feedback: 'off' }), policy);
  const options = { pedal, policy, osc, query: createOscQuery(osc), midi: { status: () => midi } };
  const web = await startWeb({ ...options, port: 0, limits: { ...LIMITS, ...limits } });
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => (closed ??= web.close());
  onTestFinished(async () => void (await Promise.all([close(), osc.close()])));
  const { port } = web;

  async function ask(
    path: string,
    { body, method = body === undefined ? 'GET' : 'POST', ...rest }: Ask = {},
  ) {
    const sent = request({ host: '127.0.0.1', port, path, method, agent: false, ...rest });
    sent.end(typeof body === 'string' ? body : JSON.stringify(body));
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    const answer = await text(response);
    const json = response.headers['content-type'] === 'application/json' && answer && JSON.parse(answer);
    return { status: response.statusCode, headers: response.headers, text: answer, json };
  }

  async function connect(path = '/api/live', socketOptions: WebSocket.ClientOptions = {}) {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, socketOptions);
    const messages: Buffer[] = [];
    socket.on('message', (data: Buffer) => messages.push(data));
    const ended = new Promise<number>((resolve) => socket.on('close', resolve));
    await once(socket, 'open');
    socket.on('error', () => undefined);
    return { socket, messages, ended, json: () => messages.map((data) => JSON.parse(data.toString())) };
  }

  return {
    ...pedal,
    options,
    port,
    oscPort: osc.port,
    audio,
    meters,
    midi,
    hints,
    logs,
    ask,
    connect,
    close,
  };
}
