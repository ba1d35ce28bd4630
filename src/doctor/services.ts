import { readFileSync, statSync } from 'node:fs';
import {
  enabledInstances,
  installedUnit,
  type ServiceLayout,
  layoutOf,
  serviceCommand,
} from '../daemon/systemd/layout.js';
import { startedFiles } from '../daemon/systemd/unit.js';
import type { Finding } from './finding.js';

/** One finding for each installed service, the system's and this user's. */
export function checkServices(): Finding[] {
  return [false, true]
    .flatMap((user) => [undefined, ...enabledInstances(layoutOf(user))].map((name) => layoutOf(user, name)))
    .flatMap(checkService);
}

/** A unit names Node and sallen in full, so it breaks when either is moved or upgraded elsewhere. */
function checkService(layout: ServiceLayout): Finding | [] {
  const { unit, configPath } = layout;
  const unitPath = installedUnit(layout);
  if (!unitPath) return [];
  const gone = startedFiles(readFileSync(unitPath, 'utf8')).find(isGone);
  if (!gone)
    return { check: 'service', level: 'ok', message: `${unit} is installed, and reads ${configPath}` };
  return {
    check: 'service',
    level: 'fail',
    message: `${unit} starts ${gone}, which is no longer there`,
    remedy: serviceCommand('install', layout),
  };
}

/** A file in another user's home is out of sight, which is not the same. */
function isGone(path: string): boolean {
  try {
    return !statSync(path, { throwIfNoEntry: false });
  } catch {
    return false;
  }
}
