import { toNumber } from '../wire/numbers.js';
import type { Argument } from '../wire/packet.js';

const WINDOW_MS = 500;
/** Some programs pass numbers on with six digits. */
const TOLERANCE = 1e-5;
/** After more returned values in a row than this, the client is taken to return everything. */
const PROOF = 3;

interface Trail {
  sent: { values: readonly Argument[]; atMs: number; ownDoing: boolean }[];
  /** Whether the last value on this address came back. */
  returns: boolean;
}

function isClose(sent: Argument, got: Argument): boolean {
  if (typeof sent !== 'number') return sent === got;
  return Math.abs(sent - (toNumber(got) ?? NaN)) <= TOLERANCE * Math.abs(sent);
}

/**
 * Recognises feedback that one client sends back, which would drag a knob to where it was a moment ago.
 * A script may by chance send a value that it has just been told, so a first match is only noted.
 */
export class EchoGuard {
  private readonly trails = new Map<string, Trail>();
  private matchesInRow = 0;
  private mirrors = false;

  /** `ownDoing`: the client caused this value through another address, so repeating it proves nothing. */
  noteSent(address: string, values: readonly Argument[], ownDoing: boolean): void {
    const trail = this.recent(address) ?? { sent: [], returns: false };
    trail.sent.push({ values, atMs: performance.now(), ownDoing });
    this.trails.set(address, trail);
  }

  isEcho(address: string, args: readonly Argument[]): boolean {
    const trail = this.recent(address);
    const match = trail?.sent.find(({ values }) => values.every((sent, at) => isClose(sent, args[at])));
    if (!trail || !match) {
      this.matchesInRow = 0;
      return false;
    }
    const { returns } = trail;
    trail.sent.splice(trail.sent.indexOf(match), 1);
    trail.returns = true;
    if (match.ownDoing) return this.mirrors;
    const proven = ++this.matchesInRow > PROOF;
    this.mirrors ||= proven;
    return returns || proven;
  }

  private recent(address: string): Trail | undefined {
    const trail = this.trails.get(address);
    while (trail?.sent[0] && performance.now() - trail.sent[0].atMs > WINDOW_MS) {
      trail.sent.shift();
      trail.returns = false;
    }
    return trail;
  }
}
