/**
 * Whether phones get an address. NetworkManager starts a dnsmasq for that, but calls the hotspot started even if
 * that dnsmasq fails.
 */

import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../base/errors.js';
import { isOpenOn, type Socket } from './sockets.js';

const DNS_PORT = 53;
const START_SECONDS = 10;
const REMEDY =
  'Another DNS or DHCP server, such as the dnsmasq service or Pi-hole, may be in the way. ' +
  `Find it with: sudo ss -lunp 'sport = 53 or sport = 67'`;

/** dnsmasq writes this file once it has its ports. */
function isServing(device: string): boolean {
  const path = `/run/nm-dnsmasq-${device}.pid`;
  return existsSync(path) && existsSync(`/proc/${parseInt(readFileSync(path, 'utf8'))}`);
}

/** Call it just after the hotspot has started. */
export async function requireAddresses(device: string): Promise<void> {
  for (let tenths = 0; tenths < 10 * START_SECONDS; tenths++) {
    if (isServing(device)) return;
    await sleep(100);
  }
  throw new Failure(`the hotspot did not start, because it cannot give phones an address.\n${REMEDY}`);
}

/** For a hotspot that is off, this is a forecast: the stage is too late to find out. */
export function addressProblems(device: string, isOn: boolean, sockets: Socket[]): string[] {
  if (isOn) return isServing(device) ? [] : [`Phones get no address on the hotspot. ${REMEDY}`];
  return isOpenOn(DNS_PORT, sockets) ? [`Phones may get no address on the hotspot. ${REMEDY}`] : [];
}
