import { readFileSync } from 'node:fs';

/** A socket's file can outlive its server, so this asks the kernel which are bound. It does not connect. */
export function isListening(socketPath: string): boolean {
  try {
    return readFileSync('/proc/net/unix', 'utf8').includes(`${socketPath}\n`);
  } catch {
    return false;
  }
}
