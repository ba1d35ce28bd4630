/** The hotspot's profile in NetworkManager, and the profiles of the networks that the host knows. */

import { Failure } from '../base/errors.js';
import { deleteFile, installFile } from './files.js';
import { keyfile, PROFILE_NAME, PROFILE_UUID, type Settings } from './settings.js';
import { nmcli, nmRecords, Refused } from './tools.js';

export const PROFILE_PATH = `/etc/NetworkManager/system-connections/${PROFILE_NAME}.nmconnection`;

/** nmcli's exit status. */
const NO_SUCH_PROFILE = 10;
/** Now and then nmcli leaves the password empty, and reports no error. */
const PASSWORD_TRIES = 8;

const UUID = 'connection.uuid';
const DEVICE = 'connection.interface-name';
const AUTOCONNECT = 'connection.autoconnect';
const PRIORITY = 'connection.autoconnect-priority';
const SSID = '802-11-wireless.ssid';
const MODE = '802-11-wireless.mode';
const CHANNEL = '802-11-wireless.channel';
const HIDDEN = '802-11-wireless.hidden';
const PASSWORD = '802-11-wireless-security.psk';

export interface KnownNetwork {
  uuid: string;
  name: string;
  /** It does not broadcast its name, so a scan cannot tell whether it is in reach. */
  hidden: boolean;
}

function unlessAbsent<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refused && error.status === NO_SUCH_PROFILE) return undefined;
    throw error;
  }
}

/** Asks NetworkManager, which may keep the profile elsewhere after an edit. Only root is told the password. */
export function readProfile(): Settings | undefined {
  const isRoot = process.getuid?.() === 0;
  const words = [...(isRoot ? ['--show-secrets'] : []), 'connection', 'show', PROFILE_UUID];
  const ask = (): Record<string, string> | undefined =>
    unlessAbsent(() => nmRecords([DEVICE, SSID, CHANNEL, PASSWORD], ...words))?.[0];
  let found = ask();
  for (let tries = 1; isRoot && found?.[PASSWORD] === '' && tries < PASSWORD_TRIES; tries++) found = ask();
  if (!found) return undefined;
  return {
    name: found[SSID],
    password: isRoot ? found[PASSWORD] : '',
    device: found[DEVICE],
    channel: Number(found[CHANNEL]),
  };
}

/** Through a file that only root can read, since nmcli takes a password only as an argument. */
export async function saveProfile(settings: Settings): Promise<void> {
  await installFile(PROFILE_PATH, keyfile(settings), 0o600);
  nmcli('connection', 'load', PROFILE_PATH);
}

export function deleteProfile(): void {
  unlessAbsent(() => nmcli('connection', 'delete', PROFILE_UUID));
  deleteFile(PROFILE_PATH);
}

/** Returns when it is on. */
export function activateHotspot(): void {
  try {
    nmcli('connection', 'up', PROFILE_UUID);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    const remedy = error.reason.includes('IP configuration')
      ? 'Another DNS or DHCP server may be in the way, such as the dnsmasq service. Stop that one'
      : 'Try another --channel';
    throw new Failure(
      `the hotspot did not start. NetworkManager says: ${error.reason}.\n` +
        `${remedy}, or see the cause in: sudo journalctl -u NetworkManager -n 50`,
    );
  }
}

/** The networks that NetworkManager joins by itself with `device`, the most wanted first. */
export function knownNetworks(device: string): KnownNetwork[] {
  const uuids = nmRecords(['UUID', 'TYPE'], 'connection', 'show')
    .filter((each) => each.TYPE === '802-11-wireless' && each.UUID !== PROFILE_UUID)
    .map((each) => each.UUID);
  if (uuids.length === 0) return [];
  return nmRecords([UUID, DEVICE, AUTOCONNECT, PRIORITY, SSID, MODE, HIDDEN], 'connection', 'show', ...uuids)
    .filter((each) => each[AUTOCONNECT] === 'yes' && ['', device].includes(each[DEVICE]))
    .filter((each) => ['', 'infrastructure'].includes(each[MODE]))
    .sort((a, b) => Number(b[PRIORITY]) - Number(a[PRIORITY]))
    .map((each) => ({ uuid: each[UUID], name: each[SSID], hidden: each[HIDDEN] === 'yes' }));
}
