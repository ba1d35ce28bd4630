/**
 * From the hotspot back to a known network. NetworkManager starts the hotspot by itself but never leaves it, so a
 * timer runs `sallen hotspot check`.
 */

import { existsSync, readFileSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { execStart, type Program, THIS_PROGRAM } from '../daemon/systemd/unit.js';
import { deleteFile, installFile } from './files.js';
import { activateHotspot, type KnownNetwork } from './profile.js';
import { attempt, nmcli, systemctl } from './tools.js';

export const CHECK_MINUTES = 2;
/** Each failed try takes the hotspot off the air, so it is not repeated at every check. */
export const RETRY_MINUTES = 15;
const JOIN_SECONDS = 45;

const UNIT_DIR = '/etc/systemd/system';
const TIMER = 'sallen-hotspot.timer';
const SERVICE = 'sallen-hotspot.service';
/** Holds the uptime in seconds until which the hotspot stays. A Pi's clock jumps, and a boot empties /run. */
const STAY_PATH = '/run/sallen-hotspot/stay';

export function units(program: Program): Record<string, string> {
  const head = '# `sallen hotspot` wrote this unit, and `sallen hotspot remove` deletes it.\n\n[Unit]';
  return {
    [TIMER]: `${head}
Description=Look for a known Wi-Fi network while the sallen hotspot is unused

[Timer]
OnActiveSec=${CHECK_MINUTES}min
OnUnitInactiveSec=${CHECK_MINUTES}min
AccuracySec=5s

[Install]
WantedBy=timers.target
`,
    [SERVICE]: `${head}
Description=Leave the sallen hotspot for a known Wi-Fi network
After=NetworkManager.service
ConditionPathExists=${join(program.root, 'package.json').replaceAll('%', '%%')}

[Service]
Type=oneshot
${execStart(program)} hotspot check
TimeoutStartSec=10min
SyslogIdentifier=sallen-hotspot
# Keeps what sallen prints, and drops systemd's lines about each run.
SyslogLevel=notice
LogLevelMax=notice
Nice=19
IOSchedulingClass=idle
RuntimeDirectory=sallen-hotspot
RuntimeDirectoryPreserve=yes
CapabilityBoundingSet=CAP_NET_ADMIN CAP_DAC_READ_SEARCH
NoNewPrivileges=yes
ProtectHome=read-only
ProtectSystem=strict
RestrictAddressFamilies=AF_UNIX AF_NETLINK
`,
  };
}

export async function installTimer(): Promise<void> {
  for (const [name, text] of Object.entries(units(THIS_PROGRAM)))
    await installFile(join(UNIT_DIR, name), text, 0o644);
  systemctl('enable', '--now', TIMER);
}

/** False if there was none. */
export function removeTimer(): boolean {
  const installed = existsSync(join(UNIT_DIR, TIMER));
  if (installed) {
    systemctl('disable', '--now', TIMER);
    attempt(() => systemctl('stop', SERVICE));
    for (const name of [TIMER, SERVICE]) deleteFile(join(UNIT_DIR, name));
    systemctl('daemon-reload');
  }
  release();
  return installed;
}

/** Keeps the timer from leaving the hotspot. */
export function stay(minutes: number): Promise<void> {
  return installFile(STAY_PATH, `${uptime() + 60 * minutes}\n`, 0o644);
}

export function release(): void {
  deleteFile(STAY_PATH);
}

/** Infinity after `sallen hotspot start`. */
export function secondsToStay(): number {
  const until = existsSync(STAY_PATH) ? Number(readFileSync(STAY_PATH, 'utf8')) : 0;
  return Math.max(0, until - uptime()) || 0;
}

/** `inReach` is undefined after a scan that failed. Then, as with a hidden network, only trying tells. */
export function worthTrying(known: KnownNetwork[], inReach: string[] | undefined): KnownNetwork[] {
  const seen = known.filter(({ name }) => inReach?.includes(name));
  return [...seen, ...known.filter((each) => !seen.includes(each) && (each.hidden || !inReach))];
}

/** False if that network does not let it in. */
export function joinNetwork(device: string, uuid: string): boolean {
  const up = (): string => nmcli('--wait', String(JOIN_SECONDS), 'connection', 'up', uuid, 'ifname', device);
  return attempt(up) !== undefined;
}

/** Returns the network that it joined. If none lets it in, the hotspot is on again. */
export function joinFirst(device: string, networks: KnownNetwork[]): KnownNetwork | undefined {
  const joined = networks.find(({ uuid }) => joinNetwork(device, uuid));
  if (joined) release();
  else activateHotspot();
  return joined;
}
