/** Who may reach the pedal: loopback alone, or with `lan` the allowed address ranges too. */

import { BlockList, isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { UsageError } from '../base/errors.js';

const LOOPBACK = ['127.0.0.0/8', '::1'];
/** Link-local addresses count: a phone on a direct cable gets one. */
const PRIVATE = ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '169.254.0.0/16', 'fc00::/7', 'fe80::/10'];
const MAX_VERDICTS = 1024;

type Family = 'ipv4' | 'ipv6';

function familyOf(address: string): Family | undefined {
  return ({ 4: 'ipv4', 6: 'ipv6' } as Record<number, Family>)[isIP(address)];
}

function parseRange(text: string): [address: string, prefix: number, family: Family] | undefined {
  const [, address = '', prefix] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const family = familyOf(address);
  const bits = family === 'ipv4' ? 32 : 128;
  const length = Number(prefix ?? bits);
  return family && length <= bits ? [address, length, family] : undefined;
}

/** Whether `text` is one address, or a range such as 192.168.1.0/24. */
export function isRange(text: string): boolean {
  return parseRange(text) !== undefined;
}

export class NetworkPolicy {
  readonly lan: boolean;
  readonly bindAddress: string;
  private readonly ranges = new BlockList();
  /** Every datagram is checked, and asking the list costs more than decoding one. */
  private readonly verdicts = new Map<string, boolean>();

  /** `allow` takes the place of the private ranges. Loopback is always allowed. */
  constructor({ lan, allow = PRIVATE }: { lan: boolean; allow?: string[] }) {
    this.lan = lan;
    this.bindAddress = lan ? '0.0.0.0' : '127.0.0.1';
    for (const text of lan ? [...LOOPBACK, ...allow] : LOOPBACK) {
      const range = parseRange(text);
      if (!range) throw new UsageError(`"${text}" is no address range. Write it like 192.168.1.0/24.`);
      this.ranges.addSubnet(...range);
    }
  }

  allows(remoteAddress: string): boolean {
    let verdict = this.verdicts.get(remoteAddress);
    if (verdict === undefined) {
      const family = familyOf(remoteAddress);
      verdict = family !== undefined && this.ranges.check(remoteAddress, family);
      if (this.verdicts.size >= MAX_VERDICTS) this.verdicts.clear();
      this.verdicts.set(remoteAddress, verdict);
    }
    return verdict;
  }
}

/** This host's IPv4 addresses on its networks: what a player types into the phone. */
export function lanAddresses(): string[] {
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
}
