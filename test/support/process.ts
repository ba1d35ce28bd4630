import { execFile, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export type Env = Record<string, string | undefined>;

/** Runs a command to its end, whatever its status. */
export function run(command: string, args: string[], env: Env = {}) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve, reject) => {
    execFile(command, args, { env: { ...process.env, ...env } }, (error, stdout, stderr) => {
      if (error && typeof error.code !== 'number') reject(error);
      else resolve({ status: Number(error?.code ?? 0), stdout, stderr });
    });
  });
}

/** Starts a command in the background. Inside a test it ends with the test; from a hook, call `stop`. */
export function start(command: string, args: string[], env: Env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  const exited = new Promise<number | null>((resolve, reject) =>
    child.on('close', resolve).on('error', reject),
  );
  /** Resolves to the exit status, which is null after a fatal signal. */
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    child.kill('SIGCONT');
    return exited;
  };
  try {
    onTestFinished(async () => void (await stop()));
  } catch {
    // Not inside a test.
  }
  return { child, pid: child.pid!, output, exited, stop };
}
