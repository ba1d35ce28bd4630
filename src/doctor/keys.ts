/** The checks of footswitches on the input layer, and of LEDs. They open no device. */

import { join } from 'node:path';
import { UsageError } from '../base/errors.js';
import { explain } from '../base/trouble.js';
import { KeyChoice, PICKS_KEY, readPicks } from '../control/keys/choice.js';
import { accessError, findLed, INPUT_ROOT, isForbidden, listInputs } from '../control/keys/sysfs.js';
import { namesOf } from '../control/keys/view.js';
import type { KeysView } from '../control/pedal/keys-status.js';
import type { DaemonOptions } from '../daemon/config/index.js';
import { readState, statePaths } from '../daemon/state/format.js';
import type { Finding } from './finding.js';

type KeyOptions = Pick<DaemonOptions, 'keys' | 'led' | 'mappings' | 'stateDir'>;

const CHECK = 'footswitches';

function quoted(names: readonly string[]): string {
  return `"${names.join('", "')}"`;
}

function savedChoice({ keys, mappings, stateDir }: KeyOptions): KeyChoice {
  const { current, previous } = statePaths(stateDir);
  const stored = [current, previous].map(readState).find((reading) => reading.kind === 'good');
  let picked: string[] = [];
  try {
    picked = readPicks(stored?.extras.others[PICKS_KEY]);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
  }
  return new KeyChoice(picked, keys.devices, [...mappings, ...(stored?.state.mappings ?? [])]);
}

function presence(present: readonly string[], missing: readonly string[]): Finding {
  if (missing.length > 0) {
    const message = `${quoted(missing)} is not plugged in, or has another name`;
    return { check: CHECK, level: 'warn', message, remedy: 'sallen devices' };
  }
  const message =
    present.length > 0 ? `${quoted(present)} can be read` : 'none is picked, so no keyboard is read';
  return { check: CHECK, level: 'ok', message };
}

function checkRunning({ devices, problems }: KeysView): Finding[] {
  const names = (connected: boolean): string[] =>
    devices.filter((device) => device.connected === connected).map(({ name }) => name);
  if (problems.length === 0) return [presence(names(true), names(false))];
  return problems.map((message) => ({ check: CHECK, level: 'warn', message, remedy: 'sallen keys' }));
}

function checkDevices(choice: KeyChoice, user: string, root: string): Finding {
  if (choice.problem)
    return { check: CHECK, level: 'warn', message: explain(choice.problem), remedy: 'sallen keys' };
  const chosen = listInputs(root).filter(({ name }) => choice.reasonFor(name) !== null);
  const forbidden = chosen.filter(({ path }) => isForbidden(accessError(path, 'read')));
  if (forbidden.length === 0) return presence(namesOf(chosen), choice.missingFrom(namesOf(chosen)));
  return {
    check: CHECK,
    level: 'warn',
    message: `${user} may not read ${quoted(namesOf(forbidden))}, though the system service may. Log in again after this`,
    remedy: `sudo usermod -aG input ${user}`,
  };
}

function checkLed(name: string, user: string, root: string): Finding {
  const check = 'LED';
  const found = findLed(name, root);
  if ('problem' in found)
    return { check, level: 'warn', message: explain(found.problem), remedy: 'sallen devices' };
  if (!accessError(join(found.folder, 'brightness'), 'write'))
    return { check, level: 'ok', message: `"${name}" can be set` };
  return {
    check,
    level: 'warn',
    message: `${user} may not set "${name}". The system service may`,
    remedy: 'sudo sallen service install',
  };
}

/** A running pedal knows best: it may run as another user, with another state. */
export function checkKeys(
  options: KeyOptions,
  user: string,
  running?: KeysView,
  root = INPUT_ROOT,
): Finding[] {
  if (running) return checkRunning(running);
  const leds = new Set(Object.values(options.led).filter((name) => name !== undefined));
  return [
    checkDevices(savedChoice(options), user, root),
    ...[...leds].map((name) => checkLed(name, user, root)),
  ];
}
