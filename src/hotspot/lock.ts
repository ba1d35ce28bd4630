/** One command at a time may change the radio. Two that both ask NetworkManager for a network undo each other. */

import { spawnSync } from 'node:child_process';
import { mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { Failure } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';
import { requireProgram } from './tools.js';

const LOCK_PATH = '/run/sallen-hotspot/lock';
const WAIT_SECONDS = 300;

/** False if another command still has it after `seconds`. It is held until this process ends. */
export function tryLock(seconds = 0): boolean {
  const flock = requireProgram('flock', 'util-linux', 'keeps two commands apart');
  let file: number;
  try {
    mkdirSync(dirname(LOCK_PATH), { recursive: true });
    file = openSync(LOCK_PATH, 'w', 0o600);
  } catch (error) {
    throw new Failure(explainFileError('write', LOCK_PATH, error));
  }
  // The lock belongs to the open file, which stays open here after flock has ended.
  return spawnSync(flock, ['--wait', String(seconds), '0'], { stdio: [file] }).status === 0;
}

export function lock(onWait: () => void): void {
  if (tryLock()) return;
  onWait();
  if (!tryLock(WAIT_SECONDS))
    throw new Failure('another "sallen hotspot" is still running. Answer it or end it, and try again.');
}
