import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import type { AudioStatus } from '../control/pedal/audio-status.js';
import type { KeysView } from '../control/pedal/keys-status.js';
import { codeOf } from '../base/errors.js';
import type { Finding } from './finding.js';

const LOOPBACK = '127.0.0.1';
const LAST_PORT = 65_535;
const ANSWER_TIMEOUT_MS = 5000;

/** The part of `status --json` that the checks use. */
export interface RunningPedal {
  audio: AudioStatus;
  osc: { port: number };
  midi?: { available: boolean };
  /** An older sallen has none. */
  keys?: KeysView;
}

/** What answers may be an older sallen, or another program. */
export async function askPedal<T>(httpPort: number, route: string): Promise<Partial<T> | undefined> {
  try {
    const signal = AbortSignal.timeout(ANSWER_TIMEOUT_MS);
    const answer = await fetch(`http://${LOOPBACK}:${httpPort}/api/${route}`, { signal, redirect: 'error' });
    return (await answer.json()) as Partial<T>;
  } catch {
    return undefined;
  }
}

export async function findRunningPedal(httpPort: number): Promise<RunningPedal | undefined> {
  const { audio, osc, midi, keys } = (await askPedal<RunningPedal>(httpPort, 'status')) ?? {};
  return audio?.state && osc ? { audio, osc, midi, keys } : undefined;
}

export async function checkPort(kind: 'OSC' | 'HTTP', port: number, heldBySallen: boolean): Promise<Finding> {
  const check = `${kind} port`;
  if (heldBySallen) return { check, level: 'ok', message: `${port} is served by the running sallen` };

  const udpError = kind === 'OSC' ? await bindError('udp', port) : undefined;
  const error = udpError ?? (await bindError('tcp', port));
  if (!error) return { check, level: 'ok', message: `${port} is free` };

  const other = port < 1024 ? port + 8000 : port < LAST_PORT ? port + 1 : port - 1;
  const elsewhere = `sallen run --${kind.toLowerCase()}-port ${other}`;
  if (error === 'EACCES')
    return { check, level: 'fail', message: `${port} is for root alone`, remedy: elsewhere };
  const playsAnyway = kind === 'OSC' && !udpError;
  const taken = playsAnyway ? 'is taken for TCP, so OSC works over UDP only' : 'is taken';
  return {
    check,
    level: playsAnyway ? 'warn' : 'fail',
    message: `${port} ${taken}. See by what, or use another`,
    remedy: `sudo ss -tulpn 'sport = :${port}'\n${elsewhere}`,
  };
}

async function bindError(protocol: 'udp' | 'tcp', port: number): Promise<string | undefined> {
  const socket =
    protocol === 'udp' ? createSocket('udp4').bind(port, LOOPBACK) : createServer().listen(port, LOOPBACK);
  try {
    await once(socket, 'listening');
    return undefined;
  } catch (error) {
    return codeOf(error);
  } finally {
    socket.close();
  }
}
