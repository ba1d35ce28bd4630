import { Bank } from '../core/bank';
import { Signal } from '../core/signal';
import { Series } from '../core/stage';
import { Envelope } from './envelope';
import { Lfo } from './lfo';
import { Follower } from './pitch/follower';

/** What moves a sound. A recall does not start these anew, and both sounds of a crossfade share them. */
export class Sources extends Series {
  readonly envelope: Envelope;
  readonly follower: Follower;
  readonly lfo: Lfo;

  constructor(input: Signal) {
    const bank = new Bank();
    const envelope = new Envelope(input, bank);
    const follower = new Follower(input);
    const lfo = new Lfo(bank);
    super([bank, envelope, follower, lfo]);
    this.envelope = envelope;
    this.follower = follower;
    this.lfo = lfo;
  }
}
