/** Who may reach the pedal: loopback alone, or with `lan` the allowed address ranges too. */

import { BlockList, isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { UsageError } from '../base/errors.js';

const LOOPBACK = ['127.0.0.0/8', '::1'];
const [LINK_LOCAL, UNIQUE_LOCAL, GLOBAL] = ['fe80::/10', 'fc00::/7', '2000::/3'];
const IPV6_SCOPES = [LINK_LOCAL, UNIQUE_LOCAL, GLOBAL];
/** Link-local addresses count: a phone on a direct cable gets one. */
const PRIVATE = ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '169.254.0.0/16', UNIQUE_LOCAL, LINK_LOCAL];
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

/** Without the zone that a link-local address carries, as in fe80::1%wlan0. */
function bare(address: string): string {
  return address.split('%')[0];
}

/** Whether the address lies in a range such as 192.168.1.0/24. */
export function isInside(address: string, range: string): boolean {
  const [parsed, family] = [parseRange(range), familyOf(bare(address))];
  if (!parsed || parsed[2] !== family) return false;
  const list = new BlockList();
  list.addSubnet(...parsed);
  return list.check(bare(address), family);
}

function prefixOf(range: string): number {
  return parseRange(range)?.[1] ?? NaN;
}

function contains(outer: string, inner: string): boolean {
  return prefixOf(outer) <= prefixOf(inner) && isInside(inner.split('/')[0], outer);
}

export function isLinkLocal(address: string): boolean {
  return isInside(address, LINK_LOCAL);
}

/** An address and a port, as a URL has them. */
export function endpoint(address: string, port: number | undefined): string {
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}

export class NetworkPolicy {
  readonly lan: boolean;
  /** For IPv4. */
  readonly bindAddress: string;
  private readonly allowed: readonly string[];
  private readonly ranges = new BlockList();
  /** Every datagram is checked, and asking the list costs more than decoding one. */
  private readonly verdicts = new Map<string, boolean>();

  /** `allow` takes the place of the private ranges. Loopback is always allowed. */
  constructor({ lan, allow = PRIVATE }: { lan: boolean; allow?: string[] }) {
    this.lan = lan;
    this.bindAddress = lan ? '0.0.0.0' : '127.0.0.1';
    this.allowed = lan ? [...LOOPBACK, ...allow] : LOOPBACK;
    for (const text of this.allowed) {
      const range = parseRange(text);
      if (!range) throw new UsageError(`"${text}" is no address range. Write it like 192.168.1.0/24.`);
      this.ranges.addSubnet(...range);
    }
  }

  allows(remoteAddress: string): boolean {
    let verdict = this.verdicts.get(remoteAddress);
    if (verdict === undefined) {
      const family = familyOf(bare(remoteAddress));
      verdict = family !== undefined && this.ranges.check(bare(remoteAddress), family);
      if (this.verdicts.size >= MAX_VERDICTS) this.verdicts.clear();
      this.verdicts.set(remoteAddress, verdict);
    }
    return verdict;
  }

  /** How much of a range, such as one of this host's networks, is allowed. */
  shareOf(range: string): 'all' | 'some' | 'none' {
    if (this.allowed.some((allowed) => contains(allowed, range))) return 'all';
    return this.allowed.some((allowed) => contains(range, allowed)) ? 'some' : 'none';
  }

  /** This host's IPv6 addresses that an allowed host might call: it calls from an address of the same scope. */
  ipv6Addresses(): string[] {
    const scopes = IPV6_SCOPES.filter((scope) => this.shareOf(scope) !== 'none');
    const served = (scopes.length > 0 ? hostAddresses() : []).filter(({ address }) =>
      scopes.some((scope) => isInside(address, scope)),
    );
    return [
      '::1',
      ...served.map(({ address, link }) => (isLinkLocal(address) ? `${address}%${link}` : address)),
    ];
  }
}

export interface HostAddress {
  address: string;
  family: 'IPv4' | 'IPv6';
  /** With its network's prefix, such as 192.168.1.20/24. */
  cidr: string;
  /** The interface, such as wlan0. */
  link: string;
}

/** This host's addresses on its networks. */
export function hostAddresses(): HostAddress[] {
  return Object.entries(networkInterfaces()).flatMap(([link, addresses = []]) =>
    addresses
      .filter(({ internal }) => !internal)
      .map(({ address, family, cidr }) => ({ address, family, cidr: cidr ?? address, link })),
  );
}

export function isThisHost(address: string): boolean {
  const isOwn = (own: HostAddress): boolean => own.address === bare(address);
  return LOOPBACK.some((range) => isInside(address, range)) || hostAddresses().some(isOwn);
}
