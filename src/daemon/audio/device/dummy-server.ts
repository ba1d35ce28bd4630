import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../../base/errors.js';
import { isJackListening } from './servers.js';
import { type AudioSettings, DEFAULTS } from '../settings.js';

const POLL_MS = 10;
const START_LIMIT_MS = 20_000;

/**
 * Starts a JACK server with no sound card behind it, and points this process at it. The server ends
 * with this process, however that ends.
 */
export async function startDummyServer({
  rate = DEFAULTS.rate,
  frames = 256,
}: AudioSettings): Promise<string> {
  // A host has room for eight servers, and one that crashed keeps its place until its name is used again.
  let name = 'sallen-demo';
  for (let count = 2; isJackListening(name); count++) name = `sallen-demo-${count}`;
  const jackd = ['jackd', '-n', name, '-d', 'dummy', '-r', `${rate}`, '-p', `${frames}`];
  const server = spawn('setpriv', ['--pdeathsig', 'TERM', ...jackd], {
    env: { ...process.env, JACK_NO_AUDIO_RESERVATION: '1' },
    stdio: 'ignore',
    // In a group of its own, so that Ctrl-C does not take it from under the fade-out.
    detached: true,
  });
  server.on('error', () => undefined).unref();
  for (let waitedMs = 0; !isJackListening(name); waitedMs += POLL_MS) {
    await sleep(POLL_MS);
    if (server.exitCode === null && server.signalCode === null && waitedMs < START_LIMIT_MS) continue;
    throw new Failure(
      'There is no sound card, and a JACK dummy server did not start in its place. ' +
        `Install it with "sudo apt install jackd2", or run "${jackd.join(' ')}" to see why.`,
    );
  }
  process.env.JACK_DEFAULT_SERVER = name;
  return name;
}
