/** Who may use the guarded routes: the pedal's own host, and any other that has given the PIN. */

import { createHash, randomBytes, randomInt, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { UsageError } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';
import { TokenBucket } from '../../base/token-bucket.js';
import { NetworkPolicy } from '../network.js';
import { Refusal } from './reply.js';

export const GUARDS = ['set-up', 'all'] as const;

/** Which routes need the PIN. */
export type Guards = (typeof GUARDS)[number];

export interface Secrets {
  pin: string;
  /** What the PIN is exchanged for. It is too long to guess, so checking it needs no limit. */
  token: string;
  guards: Guards;
}

export interface Caller {
  address: string;
  /** It is on the pedal's own host. */
  local: boolean;
  /** It may use the guarded routes. */
  trusted: boolean;
}

/** Tries at once, and seconds for each further one. One address cannot use up what all of them share. */
const TRIES = { each: { burst: 5, seconds: 60 }, all: { burst: 20, seconds: 30 } };
const REMEMBERED_ADDRESSES = 1024;
/** The longest that browsers keep a cookie. */
const COOKIE_SECONDS = 400 * 24 * 3600;
const OWN_HOST = new NetworkPolicy({ lan: false });
/** A proxy on this host says with these that it speaks for another. */
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-real-ip'];

export function newSecrets(guards: Guards = 'set-up'): Secrets {
  return { pin: String(randomInt(100_000, 1_000_000)), token: randomBytes(32).toString('base64url'), guards };
}

export function needsPin(): Refusal {
  const message = 'This needs the PIN. `sallen status` shows it on the pedal itself.';
  return new Refusal(401, message, { 'WWW-Authenticate': 'Bearer realm="sallen"' });
}

/** Without a token it removes the cookie. Browsers share cookies between ports, so the name holds the port. */
export function cookieFor(port: number, token?: string): string {
  return `sallen-${port}=${token ?? ''}; Max-Age=${token ? COOKIE_SECONDS : 0}; Path=/api; HttpOnly; SameSite=Strict`;
}

function matches(given: string, secret: string): boolean {
  const [a, b] = [given, secret].map((text) => createHash('sha256').update(text).digest());
  return timingSafeEqual(a, b);
}

function bucket({ burst, seconds }: typeof TRIES.each): TokenBucket {
  return new TokenBucket(1 / seconds, burst);
}

export class Access {
  private readonly tries = new Map<string, TokenBucket>();
  private readonly allTries = bucket(TRIES.all);
  private readonly listeners = new Listeners();

  /** `keep` stores the secrets if it has not yet, or throws a Failure. */
  constructor(
    private secrets = newSecrets(),
    private readonly keep: (secrets: Secrets) => Promise<void> = () => Promise.resolve(),
  ) {}

  get guards(): Guards {
    return this.secrets.guards;
  }

  /** Tells when a caller that was let in may no longer be. Returns the function that ends the subscription. */
  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  identify({ socket, headers }: IncomingMessage): Caller {
    const address = socket.remoteAddress ?? '';
    const local = OWN_HOST.allows(address) && !PROXY_HEADERS.some((name) => name in headers);
    const offered = [
      /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1],
      new RegExp(`(?:^|; *)sallen-${socket.localPort}=([^;]+)`).exec(headers.cookie ?? '')?.[1],
    ];
    return {
      address,
      local,
      trusted: local || offered.some((token) => token && matches(token, this.secrets.token)),
    };
  }

  allows({ trusted }: Caller, guarded = false): boolean {
    return trusted || (!guarded && this.guards !== 'all');
  }

  /** Exchanges the PIN for the token. Throws a Failure. */
  unlock({ address }: Caller, given: string): string {
    const pin = given.replace(/[\s-]/g, '');
    if (!/^\d{6}$/.test(pin)) throw new UsageError({ cause: 'short-pin' });
    if (!this.tries.has(address) && this.tries.size >= REMEMBERED_ADDRESSES) this.tries.clear();
    const tries = this.tries.get(address) ?? bucket(TRIES.each);
    this.tries.set(address, tries);
    // The right PIN is refused too, or a guesser could tell it by the answer.
    if (!tries.take() || !this.allTries.take()) {
      const { seconds } = TRIES.each;
      throw new Refusal(429, `Too many tries. Wait ${seconds} seconds.`, { 'Retry-After': String(seconds) });
    }
    if (!matches(pin, this.secrets.pin)) throw new Refusal(403, { cause: 'wrong-pin' });
    return this.secrets.token;
  }

  /** `kept` is false if it cannot be stored, and so lasts only until the daemon stops. */
  async reveal(): Promise<{ pin: string; kept: boolean }> {
    const kept = await this.keep(this.secrets).then(
      () => true,
      () => false,
    );
    return { pin: this.secrets.pin, kept };
  }

  /** Every phone must then give the new PIN. */
  renew(): Promise<void> {
    return this.change(newSecrets(this.guards));
  }

  guard(guards: Guards): Promise<void> {
    return this.change({ ...this.secrets, guards });
  }

  /** It holds at once, even if it then cannot be stored. */
  private change(secrets: Secrets): Promise<void> {
    this.secrets = secrets;
    this.listeners.tell();
    return this.keep(secrets);
  }
}
