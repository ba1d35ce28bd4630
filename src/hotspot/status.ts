/** Where the hotspot stands. */

import { addressProblems } from './addresses.js';
import { admission } from './admission.js';
import { isHotspot } from './index.js';
import { readProfile } from './profile.js';
import { countPhones, countryRemedy, isConnected, listRadios, obstacleOf, thisHost } from './radio.js';
import { ADDRESS } from './settings.js';
import { tcpSockets } from './sockets.js';
import { CHECK_MINUTES, secondsToStay } from './way-back.js';

export interface HotspotStatus {
  /** The name that phones show. */
  name: string;
  device: string;
  on: boolean;
  /** It was started by hand, and does not go back to a known network by itself. */
  held: boolean;
  /** The connection that the radio has instead. */
  network: string | null;
  phones: number;
  address: string;
  panel: string;
  /** What would keep a phone from the panel, each with its remedy. */
  problems: string[];
}

/** Null if none is set up. */
export async function hotspotStatus(configPath?: string): Promise<HotspotStatus | null> {
  const settings = readProfile();
  if (!settings) return null;
  const { name, device } = settings;
  const [radio, host] = [listRadios().find((each) => each.device === device), thisHost()];
  const obstacle = radio ? obstacleOf(radio, host) : `The radio ${device} is missing. Plug it in.`;
  const country = `No Wi-Fi country is set, so the hotspot may be weak or not start. ${countryRemedy(host)}`;
  const { panel, problems } = await admission(configPath);
  const ours: boolean = isHotspot(radio);
  const on = ours && radio !== undefined && isConnected(radio);
  return {
    name,
    device,
    on,
    held: on && secondsToStay() === Infinity,
    network: ours ? null : (radio?.connection?.name ?? null),
    phones: on ? countPhones(device) : 0,
    address: ADDRESS,
    panel,
    problems: [
      ...(obstacle ? [obstacle] : host.hasCountry ? [] : [country]),
      ...addressProblems(device, on, tcpSockets()),
      ...problems,
    ],
  };
}

export function describeStatus(status: HotspotStatus | null): string[] {
  if (!status) return ['No hotspot is set up. Set one up with: sudo sallen hotspot'];
  const { name, device, on, held, network, phones, panel, problems } = status;
  const lines = on
    ? [
        `The hotspot "${name}" is on, on ${device}, with ${phones} ${phones === 1 ? 'phone' : 'phones'}.`,
        held
          ? 'It stays on until the next boot, or until: sudo sallen hotspot stop'
          : `While no phone is on it, it looks for a known network every ${CHECK_MINUTES} minutes.`,
      ]
    : [
        `The hotspot "${name}" is set up, and off${network ? `: ${device} is on "${network}"` : ''}.`,
        'It starts when no known network is in reach. To try it now: sudo sallen hotspot start',
      ];
  const warnings = problems.flatMap((problem) => `Warning: ${problem}`.split('\n'));
  return [...lines, `On the hotspot, the panel is at ${panel}`, ...warnings];
}
