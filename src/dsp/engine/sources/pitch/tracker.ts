/**
 * Names the note that one instrument plays, and holds it until another has proved itself. docs/reference/pitch.md has the
 * method.
 */

import { Dip } from '../../../common/dip';
import { Hum } from '../../../common/hum';
import { TINY } from '../../core/maths';
import { Block } from '../../core/block';
import { Correlator } from './correlator';
import { Dynamics } from './dynamics';
import { Instrument } from './instruments';
import { Note } from './note';

/** Periods within this share of each other are one note, and within this factor they are neighbours. */
const SAME: f64 = 0.03;
const NEIGHBOUR: f64 = 1.1;
/** After an attack or a break a new note is expected, and is believed on less evidence. */
const EXPECTING_SECONDS: f64 = 0.2;

/** The most mismatch that a candidate may have: in the quick memory, then in the steady one. */
const QUICK_MOST: f64 = 0.4;
const STEADY_MOST_EXPECTED: f64 = 0.7;
const STEADY_MOST_NEIGHBOUR: f64 = 0.3;
const STEADY_MOST_UNEXPECTED: f64 = 0.05;
/** A candidate is only a part of a longer cycle if the steady memory fits that so much better. */
const LONGER_CYCLE_MARGIN: f64 = 0.22;
/** While the note is found, a harmonic must fit nearly as well, and a subharmonic needs it to fit badly. */
const HARMONIC_FACTOR: f64 = 1.3;
const HARMONIC_MARGIN: f64 = 0.1;
const FITS_BADLY: f64 = 0.08;

/** How long a candidate must last: a perfect one, and how much longer for each square of its doubt. */
const PROOF_SECONDS: f64 = 0.001;
const PROOF_SECONDS_PER_DOUBT: f64 = 0.11;
const STEADY_SHARE_OF_DOUBT: f64 = 0.2;
const UNEXPECTED_FACTOR: f64 = 3;
const SUBHARMONIC_FACTOR: f64 = 2;
const LATE_HARMONIC_SECONDS: f64 = 0.04;
const NEAR_HUM_SECONDS: f64 = 0.1;
const STARTING_SECONDS: f64 = 0.08;
/** To replace a note that still sounds, it must also outlast most of that note's cycle. */
const RIVAL_CYCLES: f64 = 0.7;
const STILL_SOUNDS_SECONDS: f64 = 0.006;
/** A subharmonic this soon after the note may be that note and the next, ringing together. */
const OVERLAP_SECONDS: f64 = 0.05;
/** The share of the proof that survives a hop without the candidate. */
const PROOF_KEPT: f64 = 0.8;
/** Each doubtful change makes the next one slower for a while, which keeps a chord from flickering. */
const UNREST_PER_DOUBT: f64 = 4;
const UNREST_SECONDS: f64 = 0.12;
const UNREST_SECONDS_IN_ATTACK: f64 = 0.02;
/** So does a leap back from a note that was too brief to have been played. */
const LEAP: f64 = 1.45;
const BRIEF_SECONDS: f64 = 0.09;
const SECONDS_PER_WAVER: f64 = 0.05;
const WAVER_SECONDS: f64 = 0.6;

export class Tracker {
  /** 0 until there is a note. */
  pitchHz: f64 = 0;
  readonly hum: Hum = new Hum();
  private readonly correlator: Correlator;
  private readonly dynamics: Dynamics;
  private readonly note: Note;
  /** The period in the quick memory, that same dip in the steady one, and the steady one's own period. */
  private readonly candidate: Dip = new Dip();
  private readonly steadyCandidate: Dip = new Dip();
  private readonly steadyPeriod: Dip = new Dip();
  /** How the candidate stands to the note. */
  private isNeighbour: bool = false;
  private isHarmonic: bool = false;
  private isSubharmonic: bool = false;
  private isLeap: bool = false;
  private doubt: f64 = 0;
  /** The period that is proving itself, its progress from 0 to 1, and what the whole proof takes at present. */
  private provingLag: f64 = 0;
  private proof: f64 = 0;
  private proofSeconds: f64 = 0;
  private sinceOnsetSeconds: f64 = 0;
  private runSeconds: f64 = 0;
  private unrest: f64 = 0;
  private formerLag: f64 = 0;
  private wavers: f64 = 0;

  constructor(instrument: Instrument) {
    const correlator = (this.correlator = new Correlator(instrument));
    const dynamics = (this.dynamics = new Dynamics(correlator, instrument.lowestHz));
    this.note = new Note(correlator, dynamics);
  }

  reset(): void {
    this.correlator.reset();
    this.dynamics.reset();
    this.note.reset();
    this.pitchHz = this.proof = this.sinceOnsetSeconds = this.runSeconds = this.unrest = this.wavers = 0;
    this.provingLag = this.formerLag = 1;
  }

  run(input: Block, frames: i32): void {
    const correlator = this.correlator;
    const note = this.note;
    for (let start = 0; start < frames;) {
      const end = min(frames, start + correlator.wanted);
      if (correlator.take(input, start, end)) this.decide();
      start = end;
    }
    const hz = correlator.rate / note.lag;
    this.pitchHz = note.lag > 0 ? hz : 0;
  }

  private decide(): void {
    const dynamics = this.dynamics;
    const hum = this.hum;
    const note = this.note;
    const hopSeconds = this.correlator.hopSeconds;
    dynamics.run();
    hum.power = dynamics.inputPower;
    const audible = !hum.isSilent;
    note.follow(audible);
    const isAttack = dynamics.isAttack;
    const broke = note.broke;
    this.unrest += TINY - (this.unrest * hopSeconds) / (isAttack ? UNREST_SECONDS_IN_ATTACK : UNREST_SECONDS);
    this.sinceOnsetSeconds += hopSeconds;
    this.wavers += TINY - (this.wavers * hopSeconds) / WAVER_SECONDS;
    this.runSeconds += hopSeconds;
    if (isAttack || broke) {
      this.sinceOnsetSeconds = 0;
      note.question();
    }
    if (audible && this.findCandidate() && this.isCredible()) this.prove();
    else this.proof = this.proof * PROOF_KEPT + TINY;
  }

  /** Returns whether the input has a period that is not the note's. */
  private findCandidate(): bool {
    const candidate = this.candidate;
    const note = this.note;
    const hum = this.hum;
    const quick = this.correlator.quick;
    const rate = this.correlator.rate;
    const shortestLag = this.correlator.shortestLag;
    candidate.findPeriod(quick.mismatch, shortestLag);
    if (candidate.mismatch > QUICK_MOST) return false;
    const ratio = max(candidate.lag / note.lag, note.lag / candidate.lag);
    const whole = abs(ratio / max(2, Math.round(ratio)) - 1) < SAME;
    const shorter = candidate.lag < note.lag;
    this.isNeighbour = ratio < NEIGHBOUR;
    this.isLeap = ratio > LEAP;
    this.isHarmonic = whole && shorter;
    this.isSubharmonic = whole && !shorter;
    const same = ratio < 1 + SAME && note.isFound;
    if (same) note.confirm();
    hum.hz = rate / candidate.lag;
    const isHum = hum.isHum;
    const hasFaded = this.dynamics.hasFaded;
    return !same && !isHum && !hasFaded;
  }

  /** Returns whether the candidate could be a new note, and sets how long it must last to be one. */
  private isCredible(): bool {
    const candidate = this.candidate;
    const steadyCandidate = this.steadyCandidate;
    const steadyPeriod = this.steadyPeriod;
    const note = this.note;
    const isNeighbour = this.isNeighbour;
    const isHarmonic = this.isHarmonic;
    const isSubharmonic = this.isSubharmonic;
    const steady = this.correlator.steady;
    const shortestLag = this.correlator.shortestLag;
    const rate = this.correlator.rate;
    const isFound = note.isFound;
    const octaveIsCertain = note.octaveIsCertain;
    const isDying = this.dynamics.isDying;
    steadyCandidate.lag = candidate.lag;
    steadyCandidate.descend(steady.mismatch);
    steadyPeriod.findPeriod(steady.mismatch, shortestLag);

    const expected = this.sinceOnsetSeconds < EXPECTING_SECONDS;
    // Hum seems to have an attack when the tracker starts.
    const starting = this.runSeconds < STARTING_SECONDS;
    const isFaint = this.hum.isFaint;
    const isNearHum = this.hum.isNearHum;
    const mayBeHum = isNearHum || (starting && isFaint);
    const related = isHarmonic || isSubharmonic;
    const correcting = related && isFound;
    const young = note.ageSeconds < EXPECTING_SECONDS;
    const late = !expected && (isSubharmonic || (isHarmonic && octaveIsCertain));
    const rival = note.lostSeconds < STILL_SOUNDS_SECONDS && !related && !isNeighbour;
    const rivalSeconds = (RIVAL_CYCLES * note.lag) / rate;
    this.doubt = candidate.mismatch + STEADY_SHARE_OF_DOUBT * steadyCandidate.mismatch;
    let seconds = PROOF_SECONDS + PROOF_SECONDS_PER_DOUBT * this.doubt * this.doubt;
    seconds *= expected || correcting ? 1 : UNEXPECTED_FACTOR;
    seconds += late ? LATE_HARMONIC_SECONDS : 0;
    seconds += mayBeHum ? NEAR_HUM_SECONDS : 0;
    seconds *= isSubharmonic ? SUBHARMONIC_FACTOR : 1;
    seconds *= 1 + this.unrest * (isNeighbour ? 0 : 1);
    seconds += this.wavers * (this.isLeap ? SECONDS_PER_WAVER : 0);
    this.proofSeconds = seconds + (rival ? rivalSeconds : 0);

    const otherwiseMost = isNeighbour ? STEADY_MOST_NEIGHBOUR : STEADY_MOST_UNEXPECTED;
    const lasting =
      steadyCandidate.mismatch < (expected || (correcting && young) ? STEADY_MOST_EXPECTED : otherwiseMost);
    const longer = steadyPeriod.lag > NEIGHBOUR * candidate.lag;
    const partOfCycle = steadyPeriod.mismatch + LONGER_CYCLE_MARGIN < steadyCandidate.mismatch && longer;
    const mayGoUp =
      candidate.mismatch < HARMONIC_FACTOR * note.mismatch + HARMONIC_MARGIN && !octaveIsCertain;
    const mayGoDown = note.mismatch > FITS_BADLY;
    const warbles = (correcting && !(isHarmonic ? mayGoUp : mayGoDown)) || (late && isDying);
    return lasting && !partOfCycle && !warbles;
  }

  /** A different candidate first uses up the proof of the one before it. */
  private prove(): void {
    const candidate = this.candidate;
    const note = this.note;
    const proof = this.proof;
    const provingLag = this.provingLag;
    const isSubharmonic = this.isSubharmonic;
    const lag = candidate.lag;
    const step = this.correlator.hopSeconds / this.proofSeconds;
    const same = abs(lag / provingLag - 1) < SAME;
    const left = proof * PROOF_KEPT - step;
    const resists = left > 0 && !same;
    const gained = (same ? proof : 0) + step;
    this.proof = resists ? left : gained;
    this.provingLag = resists ? provingLag : lag;
    if (this.proof < 1) return;
    this.proof = 0;
    this.unrest += UNREST_PER_DOUBT * this.doubt;
    const isLeap = this.isLeap;
    const brief = note.ageSeconds < BRIEF_SECONDS;
    this.wavers += abs(lag / this.formerLag - 1) < 2 * SAME && brief && isLeap ? 1 : 0;
    this.formerLag = note.lag;
    note.become(candidate, note.lostSeconds < OVERLAP_SECONDS && isSubharmonic);
  }
}
