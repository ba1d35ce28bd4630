/** Lists input devices and LEDs from /sys. That opens no device, so it shows nobody's keys. */

import { accessSync, constants, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, messageOf } from '../../base/errors.js';
import { plainly, type Trouble } from '../../base/trouble.js';

/** The folder that holds sys and dev. Tests give one of their own. */
export const INPUT_ROOT = process.env.SALLEN_INPUT_ROOT ?? '/';

const BUS_USB = 3;
/** The keys q to p. They lie in the lowest word of the bitmap, whether that has 32 bits or 64. */
const TOP_LETTERS = 0x3ffn << 16n;

export interface InputNode {
  /** Its folder in /sys. Unlike `path`, the kernel does not give it to a later device. */
  id: string;
  /** Such as /dev/input/event3. */
  path: string;
  name: string;
  looksLikeKeyboard: boolean;
  usbSocket?: string;
}

function entries(folder: string): string[] {
  try {
    return readdirSync(folder).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  } catch {
    return [];
  }
}

function describe(root: string, event: string): InputNode | undefined {
  try {
    const id = realpathSync.native(join(root, 'sys/class/input', event, 'device'));
    const read = (file: string): string => readFileSync(join(id, file), 'utf8').trim();
    const keys = read('capabilities/key').split(' ');
    if (keys.every((word) => word === '0')) return undefined;
    const isUsb = parseInt(read('id/bustype'), 16) === BUS_USB;
    return {
      id,
      path: join(root, 'dev/input', event),
      name: read('name') || 'Unnamed input device',
      looksLikeKeyboard: (BigInt(`0x${keys.at(-1)}`) & TOP_LETTERS) === TOP_LETTERS,
      usbSocket: isUsb ? /\/usb\d+\/(?:.*\/)?(\d+-[\d.]+)\//.exec(id)?.[1] : undefined,
    };
  } catch {
    // It was unplugged meanwhile.
    return undefined;
  }
}

/** The devices that have keys or buttons. */
export function listInputs(root = INPUT_ROOT): InputNode[] {
  const events = entries(join(root, 'sys/class/input')).filter((entry) => /^event\d+$/.test(entry));
  return events.flatMap((event) => describe(root, event) ?? []);
}

export function listLeds(root = INPUT_ROOT): string[] {
  return entries(join(root, 'sys/class/leds'));
}

/** The folder of the LED of that name, or else of the only one that has it as a part. */
export function findLed(wanted: string, root = INPUT_ROOT): { folder: string } | { problem: Trouble } {
  const all = listLeds(root);
  const found = all.includes(wanted)
    ? [wanted]
    : all.filter((name) => name.toLowerCase().includes(wanted.toLowerCase()));
  if (found.length === 1) return { folder: join(root, 'sys/class/leds', found[0]) };
  if (found.length === 0) return { problem: { cause: 'no-led', name: wanted } };
  return {
    problem: plainly(`"${wanted}" is part of several LEDs' names: ${found.join(', ')}. Write one in full.`),
  };
}

/** Why the file cannot be used in this way, if it cannot. It is not opened. */
export function accessError(path: string, mode: 'read' | 'write'): unknown {
  try {
    return accessSync(path, mode === 'read' ? constants.R_OK : constants.W_OK);
  } catch (error) {
    return error;
  }
}

export function isForbidden(error: unknown): boolean {
  return codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM';
}

export function openTrouble(name: string, error: unknown): Trouble {
  if (isForbidden(error)) return { cause: 'keys-forbidden', name };
  return plainly(`Cannot read "${name}" (${messageOf(error)}). Plug it in again.`);
}
