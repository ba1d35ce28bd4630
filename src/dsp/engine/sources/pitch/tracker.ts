/**
 * Names the note that one instrument plays, and holds it until another has proved itself. docs/reference/pitch.md has the
 * method.
 */

import { Dip } from '../../../common/dip';
import { Hum } from '../../../common/hum';
import { Block } from '../../core/block';
import { clamp } from '../../core/maths';
import { Correlator } from './correlator';
import { Dynamics } from './dynamics';
import { Instrument } from './instruments';
import { Note } from './note';
import { Prefilter } from './prefilter';

/** Periods within this share of each other are one note. */
const SAME: f64 = 0.03;
/** An onset is heard about this many hops after its note began. */
const ONSET_HOPS: i32 = 3;
/** Between these times after a break, an onset is late news of that break, unless the power has grown by this factor. */
const LATE_FROM_SECONDS: f64 = 0.015;
const LATE_TO_SECONDS: f64 = 0.055;
const GROWTH: f64 = 3;
/** The search leaves out this first share of the note, which is noisy, and compares at most this share of the longest lag. */
const ATTACK_SHARE: f64 = 0.2;
const WINDOW: f64 = 0.7;

/** The most mismatch that a candidate may have. */
const MOST: f64 = 0.5;
/** It may be a part of a longer cycle until this much of the note has been seen. */
const SEEN_PERIODS: f64 = 1.4;
const SEEN_PERIODS_PER_MISMATCH: f64 = 3.3;
const SEEN_SECONDS: f64 = 0.003;
/** It must last this long for each square of its mismatch, and longer against a settled note. */
const PROOF_SECONDS: f64 = 0.1;
const AGAINST_SETTLED_SECONDS: f64 = 0.04;
/** Long after an onset no new note is expected. The proof then grows with the age, which keeps a chord from flickering. */
const EXPECTED_SECONDS: f64 = 0.05;
const MOST_LATENESS: f64 = 10;
/** A scrape often repeats by chance at lags under this share of the longest. Their proof is up to so many times longer. */
const SHORT: f64 = 0.25;
const SHORT_FACTOR: f64 = 6;
/** A note that has been sure for this long is settled, and stays while its mismatch is below this. */
const SETTLED_SECONDS: f64 = 0.06;
const FITS: f64 = 0.08;
/** Shares of the power in the fundamental. The period that two notes have in common has none, and hum has much. */
const HOLLOW: f64 = 0.003;
const HUM_LIKE: f64 = 0.4;
/** Such a period fits worse than this, and the louder of the two notes has at least this share. */
const TWO_NOTES: f64 = 0.05;
const STRONG: f64 = 0.15;
const HOLLOW_SECONDS: f64 = 0.06;
const NEAR_HUM_SECONDS: f64 = 0.1;

/** To be sure takes more of the note, a better fit, and a longer proof. */
const SURE_PERIODS: f64 = 2.1;
const SURE_SECONDS: f64 = 0.006;
const SURE_MOST: f64 = 0.1;
const SURE_PROOF_SECONDS: f64 = 0.002;
const SURE_PROOF_SECONDS_PER_MISMATCH: f64 = 0.1;

export class Tracker {
  /** 0 until there is a note. */
  pitchHz: f64 = 0;
  sure: bool = false;
  readonly hum: Hum = new Hum();
  private readonly prefilter: Prefilter;
  private readonly correlator: Correlator;
  private readonly dynamics: Dynamics;
  private readonly note: Note;
  private readonly candidate: Dip = new Dip();
  private hadOnset: bool = false;
  /** In samples since the last onset or break. */
  private age: f64 = 0;
  /** The period that is proving itself, or 0, and how long it has lasted: at all, and with a fundamental. */
  private provingLag: f64 = 0;
  private provedSeconds: f64 = 0;
  private solidSeconds: f64 = 0;
  private sureSeconds: f64 = 0;

  constructor(instrument: Instrument) {
    const prefilter = new Prefilter(instrument);
    const correlator = new Correlator(instrument, prefilter);
    this.prefilter = prefilter;
    this.correlator = correlator;
    this.dynamics = new Dynamics(correlator.hopSeconds, instrument.lowestHz);
    this.note = new Note(correlator);
  }

  reset(): void {
    this.prefilter.reset();
    this.correlator.reset();
    this.dynamics.reset();
    this.pitchHz = this.note.lag = 0;
    this.hadOnset = false;
    this.begin(0);
  }

  /** `onset` is the frame at which one was heard, or −1. */
  run(input: Block, frames: i32, onset: i32): void {
    const prefilter = this.prefilter;
    for (let start = 0; start < frames;) {
      const end = min(frames, start + prefilter.wanted);
      if (onset >= start && onset < end) this.hadOnset = true;
      if (prefilter.take(input, start, end)) this.step();
      start = end;
    }
    this.pitchHz = this.note.lag > 0 ? this.correlator.rate / this.note.lag : 0;
  }

  /** Throws away all but the last hops. */
  private begin(hops: i32): void {
    this.age = this.correlator.span = hops * this.correlator.hop;
    this.note.isHeard = this.sure = false;
    this.provingLag = 0;
  }

  private step(): void {
    const correlator = this.correlator;
    const dynamics = this.dynamics;
    const note = this.note;
    correlator.advance();
    dynamics.run(this.prefilter.inputPower);
    this.age += correlator.hop;
    if (this.hadOnset && !this.isLateNews) this.begin(ONSET_HOPS);
    this.hadOnset = false;
    if (dynamics.isOver(this.hum.quietestPower)) return this.begin(1);
    if (note.isHeard && note.breaks()) this.begin(1);
    if (note.isHeard) note.follow();
    this.sure = this.sure && note.isHeard;
    this.sureSeconds = this.sure ? this.sureSeconds + correlator.hopSeconds : 0;
    if (this.findCandidate()) this.judge();
    else this.provingLag = 0;
  }

  private get isLateNews(): bool {
    const correlator = this.correlator;
    const seconds = this.age / correlator.rate;
    const grew = correlator.power(ONSET_HOPS * correlator.hop) > GROWTH * correlator.power(correlator.span);
    return seconds > LATE_FROM_SECONDS && seconds < LATE_TO_SECONDS && !grew;
  }

  /** Returns whether the input has a period that is still in question. */
  private findCandidate(): bool {
    const correlator = this.correlator;
    const candidate = this.candidate;
    const hum = this.hum;
    if (this.sureSeconds > SETTLED_SECONDS && this.note.mismatch < FITS) return false;
    const length = min(WINDOW * correlator.lags, (1 - ATTACK_SHARE) * this.age);
    const end = correlator.compare(0, correlator.lags, length);
    candidate.findPeriod(correlator.mismatch, correlator.shortestLag, end);
    if (candidate.mismatch > TWO_NOTES && candidate.mismatch < MOST) this.splitIfTwo();
    hum.power = this.dynamics.power;
    hum.hz = correlator.rate / candidate.lag;
    return candidate.mismatch < MOST && !hum.isHum && !(this.sure && isSame(candidate.lag, this.note.lag));
  }

  /** A period that fits roughly and has no fundamental is that of two strings. This takes the louder one's. */
  private splitIfTwo(): void {
    const correlator = this.correlator;
    const lag = this.candidate.lag;
    if (this.age < 2 * lag || correlator.fundamental(lag) > HOLLOW) return;
    let most = STRONG;
    for (let parts = 2; parts <= 3 && lag / parts > correlator.shortestLag; parts++) {
      const share = correlator.fundamental(lag / parts);
      if (share < most) continue;
      most = share;
      this.candidate.lag = lag / parts;
      this.candidate.mismatch = max(this.candidate.mismatch, SURE_MOST);
    }
  }

  private judge(): void {
    const correlator = this.correlator;
    const note = this.note;
    const lag = this.candidate.lag;
    const mismatch = this.candidate.mismatch;
    const fundamental = this.age < 2 * lag ? 1 : correlator.fundamental(lag);
    const hopSeconds = correlator.hopSeconds;
    if (!isSame(lag, this.provingLag)) this.provedSeconds = this.solidSeconds = -hopSeconds;
    this.provingLag = lag;
    this.provedSeconds += hopSeconds;
    this.solidSeconds =
      fundamental > HOLLOW ? this.solidSeconds + hopSeconds : min(0, this.solidSeconds) - 2 * hopSeconds;

    if (!note.isHeard || !isSame(lag, note.lag)) {
      const seen =
        (SEEN_PERIODS + SEEN_PERIODS_PER_MISMATCH * mismatch) * lag + SEEN_SECONDS * correlator.rate;
      if (this.age < seen || this.provedSeconds + hopSeconds / 2 < this.proofSeconds(fundamental)) return;
      // If the note is only found again, its own reading is the better one.
      note.become(isSame(lag, note.lag) ? note.lag : lag);
      this.sureSeconds = 0;
    }
    const isSeen = this.age >= SURE_PERIODS * lag + SURE_SECONDS * correlator.rate;
    const isProved = this.solidSeconds >= SURE_PROOF_SECONDS + SURE_PROOF_SECONDS_PER_MISMATCH * mismatch;
    this.sure = isSeen && isProved && mismatch < SURE_MOST;
  }

  /** How long the candidate must last to become the note. */
  private proofSeconds(fundamental: f64): f64 {
    const mismatch = this.candidate.mismatch;
    const lateness = clamp(this.age / (EXPECTED_SECONDS * this.correlator.rate), 1, MOST_LATENESS);
    const shortness = max(0, 1 - this.candidate.lag / (SHORT * this.correlator.lags));
    let seconds = PROOF_SECONDS * mismatch * mismatch * lateness * (1 + (SHORT_FACTOR - 1) * shortness);
    if (this.sureSeconds > SETTLED_SECONDS) seconds += AGAINST_SETTLED_SECONDS;
    if (fundamental < HOLLOW) seconds += HOLLOW_SECONDS;
    if (fundamental > HUM_LIKE && this.hum.isNearHum) seconds += NEAR_HUM_SECONDS;
    return seconds;
  }
}

function isSame(lag: f64, other: f64): bool {
  return abs(lag - other) < SAME * other;
}
