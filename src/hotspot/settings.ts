/** What the user chooses, and the NetworkManager profile that it makes. */

import { UsageError } from '../base/errors.js';

export const PROFILE_NAME = 'sallen-hotspot';
/** Fixed, so that the profile is found even after NetworkManager or the user has renamed or moved it. */
export const PROFILE_UUID = '6f0d5a3e-1c47-4b8a-9e52-5a11e7407590';
/** Not NetworkManager's own 10.42.0, which a laptop uses when it shares its connection with the Pi. */
const SUBNET = '10.42.77';
export const ADDRESS = `${SUBNET}.1`;
export const RANGE = `${SUBNET}.0/24`;
/** NetworkManager keeps the addresses below .10 back. */
export const PHONE_ADDRESSES = Array.from({ length: 245 }, (_, index) => `${SUBNET}.${index + 10}`);

/** Left to itself, NetworkManager may take 13, which phones in North America do not see. */
export const DEFAULT_CHANNEL = 6;

const MAX_NAME_BYTES = 32;

export interface Settings {
  /** The network's name, or SSID. */
  name: string;
  password: string;
  /** The radio, such as wlan0. */
  device: string;
  channel: number;
}

export function checkName(name: string): string {
  const bytes = Buffer.byteLength(name);
  if (name.trim() === '') throw new UsageError('--name is empty. Give the name that phones should show.');
  if (/\p{Cc}/u.test(name)) throw new UsageError('--name has a tab, a line break or the like. Take it out.');
  if (bytes <= MAX_NAME_BYTES) return name;
  throw new UsageError(
    `--name has ${bytes} bytes, and Wi-Fi allows ${MAX_NAME_BYTES}. Choose a shorter one.`,
  );
}

export function defaultName(hostname: string): string {
  const host = hostname.split('.')[0];
  return (host.startsWith('sallen') ? host : `sallen-${host}`).slice(0, MAX_NAME_BYTES);
}

/** WPA2's own rule. The messages never quote the password. */
export function checkPassword(password: string): string {
  if (/[^ -~]/.test(password)) {
    throw new UsageError(
      'WPA2 takes only the letters a to z and A to Z, digits, spaces and punctuation. Choose another password.',
    );
  }
  if (password.length >= 8 && password.length <= 63) return password;
  throw new UsageError(
    `WPA2 needs a password of 8 to 63 characters. Choose a ${password.length < 8 ? 'longer' : 'shorter'} one.`,
  );
}

/**
 * The profile in the format of nm-settings-keyfile(5).
 *
 * A hotspot is always in reach, so at the lowest priority NetworkManager starts it just when no other profile
 * works. `pmf=1` switches protected management frames off, and with them WPA3, which some radios claim and lack.
 */
export function keyfile({ name, password, device, channel }: Settings): string {
  return `# \`sallen hotspot\` wrote this profile.
[connection]
id=${PROFILE_NAME}
uuid=${PROFILE_UUID}
type=wifi
interface-name=${device}
autoconnect-priority=-999
autoconnect-retries=0

[wifi]
mode=ap
ssid=${[...Buffer.from(name)].join(';')};
band=bg
channel=${channel}
powersave=2

[wifi-security]
key-mgmt=wpa-psk
proto=rsn;
pairwise=ccmp;
group=ccmp;
pmf=1
wps-method=1
psk=${password.replaceAll('\\', '\\\\').replaceAll(' ', '\\s')}

[ipv4]
method=shared
address1=${ADDRESS}/24

[ipv6]
method=link-local
`;
}
