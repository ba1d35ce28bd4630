/** The host's Wi-Fi radios, and what keeps one from being a hotspot. */

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, UsageError } from '../base/errors.js';
import { attempt, findProgram, iw, nmcli, nmRecords } from './tools.js';

/** Of NetworkManager's device states. */
const UNMANAGED = 10;
const UNAVAILABLE = 20;
const ACTIVATED = 100;
/** A scan of every band takes about 5 s, and the kernel keeps what it has found for 30 s. */
const SCAN_MS = 10_000;

export interface Radio {
  device: string;
  state: number;
  canBeHotspot: boolean;
  /** The profile that it is using or starting. */
  connection?: { uuid: string; name: string };
  blockedBy?: 'hardware' | 'software';
}

/** What the remedy for a blocked radio depends on. */
export interface RadioHost {
  hasCountry: boolean;
  isPi: boolean;
  hasSupplicant: boolean;
}

function blockOf(device: string, state: number): Radio['blockedBy'] {
  const phy = join('/sys/class/net', device, 'phy80211');
  const rfkill = existsSync(phy) ? readdirSync(phy).find((name) => name.startsWith('rfkill')) : undefined;
  const isSet = (file: string): boolean =>
    rfkill !== undefined && readFileSync(join(phy, rfkill, file), 'utf8').trim() === '1';
  if (isSet('hard')) return 'hardware';
  if (isSet('soft')) return 'software';
  return state === UNAVAILABLE && nmcli('radio', 'wifi').trim() === 'disabled' ? 'software' : undefined;
}

export function listRadios(): Radio[] {
  const general = ['DEVICE', 'TYPE', 'STATE', 'CON-UUID', 'CONNECTION'].map((name) => `GENERAL.${name}`);
  return nmRecords([...general, 'WIFI-PROPERTIES.AP'], 'device', 'show')
    .filter((shown) => shown['GENERAL.TYPE'] === 'wifi')
    .map((shown) => {
      const [device, , written, uuid, name] = general.map((field) => shown[field]);
      const state = parseInt(written);
      return {
        device,
        state,
        canBeHotspot: shown['WIFI-PROPERTIES.AP'] === 'yes',
        connection: uuid ? { uuid, name } : undefined,
        blockedBy: blockOf(device, state),
      };
    })
    .sort((a, b) => a.device.localeCompare(b.device));
}

export function isConnected({ state }: Radio): boolean {
  return state === ACTIVATED;
}

export function thisHost(): RadioHost {
  return {
    hasCountry: /^country [A-Z]{2}:/m.test(attempt(() => iw('reg', 'get')) ?? ''),
    isPi: findProgram('raspi-config') !== undefined,
    hasSupplicant: findProgram('wpa_supplicant') !== undefined,
  };
}

export function countryRemedy({ isPi }: RadioHost): string {
  const command = isPi ? 'raspi-config nonint do_wifi_country GB' : 'iw reg set GB';
  return `Set it, with your own country's two letters in place of GB: sudo ${command}`;
}

/** Why `radio` cannot be a hotspot now, with the remedy. */
export function obstacleOf(radio: Radio, host: RadioHost): string | undefined {
  const { device, state, blockedBy, canBeHotspot } = radio;
  if (blockedBy === 'hardware')
    return `${device} is blocked by a switch or key on this computer. Switch Wi-Fi on there.`;
  if (blockedBy && host.isPi && !host.hasCountry)
    return `${device} is blocked until the Wi-Fi country is set. ${countryRemedy(host)}`;
  if (blockedBy)
    return `${device} is blocked, as in flight mode. Switch it on with: sudo nmcli radio wifi on`;
  if (state <= UNMANAGED) {
    return (
      `NetworkManager does not manage ${device}. Take it out of /etc/network/interfaces if it is there, ` +
      `and run: sudo nmcli device set ${device} managed yes`
    );
  }
  if (!host.hasSupplicant)
    return 'NetworkManager needs wpa_supplicant for a hotspot. Install it with: sudo apt install wpasupplicant';
  if (state === UNAVAILABLE)
    return `${device} is not ready. Try again in a moment, or see the cause in: sudo journalctl -u NetworkManager -n 50`;
  if (!canBeHotspot) return `${device} cannot be a hotspot. Use a Wi-Fi adapter that has "AP mode".`;
  return undefined;
}

/** The radio that is `wanted`, or else the first that will do. */
export function chooseRadio(radios: Radio[], host: RadioHost, wanted?: string): Radio {
  if (radios.length === 0) {
    const onPi = host.isPi ? ', or take "dtoverlay=disable-wifi" out of /boot/firmware/config.txt' : '';
    throw new Failure(`this computer has no Wi-Fi radio. Plug in a USB Wi-Fi adapter${onPi}.`);
  }
  const candidates = radios.filter(({ device }) => wanted === undefined || device === wanted);
  if (candidates.length === 0) {
    const names = radios.map(({ device }) => device).join(', ');
    throw new UsageError(
      `there is no Wi-Fi radio "${wanted}", only ${names}. Plug it in, or choose one with: sudo sallen hotspot --device NAME`,
    );
  }
  const usable = candidates.find((radio) => !obstacleOf(radio, host));
  if (usable) return usable;
  throw new Failure(candidates.map((radio) => obstacleOf(radio, host)).join('\n'));
}

export function countPhones(device: string): number {
  return iw('dev', device, 'station', 'dump').match(/^Station /gm)?.length ?? 0;
}

/** The names in what `iw scan` prints. It writes \xNN for a byte that is not plain ASCII. */
export function namesInScan(printed: string): string[] {
  return [...printed.matchAll(/^\tSSID: (.+)$/gm)].map(([, name]) => {
    const bytes = name.replace(/\\x([0-9a-f]{2})/g, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
    return Buffer.from(bytes, 'latin1').toString();
  });
}

/**
 * Scans while the hotspot stays on, which NetworkManager will not do. Undefined if the radio cannot.
 * A plain `iw scan` can miss the end of its own scan, and then never returns.
 */
export async function namesInReach(device: string): Promise<string[] | undefined> {
  if (attempt(() => iw('dev', device, 'scan', 'trigger', 'flush', 'ap-force')) === undefined)
    return undefined;
  await sleep(SCAN_MS);
  return attempt(() => namesInScan(iw('dev', device, 'scan', 'dump')));
}
