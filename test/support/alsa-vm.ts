import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(new URL('alsa-vm', import.meta.url));
const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

export interface VmOptions {
  /** Ends a guest that hangs. */
  seconds?: number;
  /** The folder that the guest sees and starts in. By default, the project's. */
  cwd?: string;
  /** The command becomes process 1. The script's header says what it must then do. */
  init?: boolean;
  /** More kernel modules to load. */
  modules?: string[];
}

/**
 * Boots a machine that has ALSA, runs a bash command in it as root, and returns all that it printed.
 * Rejects, with that output, if the command fails or the guest does not finish.
 */
export function runInAlsaVm(
  command: string,
  { seconds = 540, cwd = PROJECT, init, modules = [] }: VmOptions = {},
): Promise<string> {
  const env = {
    ...process.env,
    ALSA_VM_SECONDS: String(seconds),
    ALSA_VM_INIT: init ? '1' : '',
    ALSA_VM_MODULES: modules.join(' '),
  };
  return new Promise((resolve, reject) => {
    execFile(SCRIPT, [command], { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (error)
        reject(new Error(`The virtual machine ended with status ${error.code}:\n${stdout}${stderr}`));
      else resolve(stdout);
    });
  });
}
