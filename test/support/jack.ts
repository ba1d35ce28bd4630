import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run, start } from './process.js';
import { scratchDir } from './scratch.js';
import { until } from './until.js';

/** A host has room for eight servers, and one that was killed keeps its place until its name is used again. */
export const JACK_NAME = 'sallen-test';

const lock = createServer().unref();
let turns = 0;

/**
 * Tests take turns, across processes. Clients of the same name would share a socket in /dev/shm even under
 * different servers. Resolves to the function that ends the turn.
 */
export async function takeTurn() {
  if (turns++ > 0) return endTurn;
  // Gives one that has been waiting the time to go first.
  await sleep(50);
  const taken = () =>
    once(lock.listen(`\0${JACK_NAME}`), 'listening').then(
      () => true,
      () => false,
    );
  await until(taken, Infinity);
  return endTurn;
}

function endTurn() {
  if (--turns === 0) lock.close();
}

function buildRig() {
  const source = fileURLToPath(new URL('jack-rig.c', import.meta.url));
  const folder = fileURLToPath(new URL('../../build', import.meta.url));
  const rig = join(folder, 'jack-rig');
  if (existsSync(rig) && statSync(rig).mtimeMs > statSync(source).mtimeMs) return rig;
  mkdirSync(folder, { recursive: true });
  execFileSync('cc', ['-O2', '-Wall', source, '-o', `${rig}-${process.pid}`, '-ljack']);
  renameSync(`${rig}-${process.pid}`, rig);
  return rig;
}

/** Tools for a JACK graph that `env` leads to. */
function jackTools(env: Record<string, string>) {
  const ports = async () => (await run('jack_lsp', [], env)).stdout.split('\n');
  return {
    env,
    ports,
    /** Plays `samples` into one port and returns what another gave back, frame for frame. */
    async play(samples: Float32Array, into = 'sallen:in_0', from = 'sallen:out_0') {
      const [played, heard] = ['played', 'heard'].map((name) => join(scratchDir(), name));
      writeFileSync(played, samples);
      const { status, stderr } = await run(buildRig(), ['tape', played, into, from, heard], env);
      if (status !== 0) throw new Error(stderr);
      return new Float32Array(new Uint8Array(readFileSync(heard)).buffer);
    },
    /** Starts a client named "cable", whose one output is its one input, `frames` later. */
    async cable(frames: number) {
      const cable = start(buildRig(), ['cable', `${frames}`], env);
      await until(() => cable.output.stdout.includes('ready'));
      return cable;
    },
  };
}

/**
 * A real JACK server with no sound card. A `patient` one waits for its clients (-S), so a slow host loses no
 * samples, but a client that ends without closing holds it up for most of a minute.
 */
export async function startJack({ rate = 48_000, frames = 256, patient = true } = {}) {
  await takeTurn();
  const env = { JACK_DEFAULT_SERVER: JACK_NAME, JACK_NO_AUDIO_RESERVATION: '1', JACK_NO_START_SERVER: '1' };
  const driver = ['-d', 'dummy', '-r', `${rate}`, '-p', `${frames}`];
  const server = start(
    'jackd',
    ['-n', JACK_NAME, '-R', ...(patient ? ['-S', '-t', '2000'] : []), ...driver],
    env,
  );
  void server.exited.finally(endTurn);
  const tools = jackTools(env);
  await until(async () => {
    if (server.child.exitCode !== null) throw new Error(`jackd did not start: ${server.output.stderr}`);
    return (await tools.ports()).includes('system:playback_1');
  });
  return { ...server, ...tools };
}

export type Jack = Awaited<ReturnType<typeof startJack>>;
