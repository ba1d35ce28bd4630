import { LFO_BEATS, LfoShape, Slot } from '../../../../build/engine/table';
import { Bank, Smoother, moved } from '../core/bank';
import { Block, createBlock, setTwo, Sides, twoOf } from '../core/block';
import { clamp, flush } from '../core/maths';
import { add, both, cubic, left, mul, mulAdd, pair, Pair, right, size, sub } from '../core/pair';
import { Stage } from '../core/stage';
import { rate } from '../core/stream';
import { choiceOf, target } from '../core/targets';

/** An edge takes this long, or an eighth of a cycle if that is shorter, so that it does not click. */
const EDGE_MS: f64 = 8;
/** Time constant with which the phase follows the beat: it irons out a jittery clock. */
const LOCK_MS: f64 = 150;
/** The position wraps here to keep its precision. The random shape repeats after as many cycles. */
const WRAP_CYCLES: i32 = 4096;

function triangle(phase: Pair): Pair {
  const shifted = sub(phase, f64x2.floor(sub(phase, both(0.25))));
  return sub(size(mulAdd(shifted, both(4), both(-3))), both(1));
}

/** By the series of sin x, which over a quarter turn is good to 1e-11. */
function sine(phase: Pair): Pair {
  const x = mul(triangle(phase), both(Math.PI / 2));
  const xx = mul(x, x);
  const fourth = mul(xx, xx);
  const tail = cubic(xx, 1 / 362880, -1 / 39916800, 1 / 6227020800, -1 / 1307674368000);
  return mul(x, mulAdd(mul(fourth, fourth), tail, cubic(xx, 1, -1 / 6, 1 / 120, -1 / 5040)));
}

/** A hash of the cycle's number, so that the right channel repeats the left's values. */
function random(cycle: f64): f64 {
  const seed = ((i32(cycle) & (WRAP_CYCLES - 1)) + 1) * 0x9e3779b1;
  const mixed = (seed ^ (seed >> 15)) * 0x2c1b3c6d;
  return f64((mixed ^ (mixed >> 13)) * 0x297a2d39) / 2147483648;
}

/** From a position in cycles, to a value between −1 and 1. */
function waveAt(shape: LfoShape, position: Pair): Pair {
  const cycle = f64x2.floor(position);
  const phase = sub(position, cycle);
  if (shape === LfoShape.sine) return sine(phase);
  if (shape === LfoShape.triangle) return triangle(phase);
  if (shape === LfoShape.saw) return mulAdd(phase, both(-2), both(1));
  if (shape === LfoShape.ramp) return mulAdd(phase, both(2), both(-1));
  if (shape === LfoShape.square) return mulAdd(f64x2.floor(add(phase, phase)), both(-2), both(1));
  return pair(random(left(cycle)), random(right(cycle)));
}

/** It keeps time always, and draws its wave only in blocks in which that is asked for. */
export class Lfo extends Stage {
  private shape: LfoShape = 0;
  /** These are in cycles: where it is, how far it goes in a frame, and how far it is off the beat. */
  private position: f64 = 0;
  private step: f64 = 0;
  private offBeat: f64 = 0;
  /** `lfo.rate`, or 0 while it is locked to the tempo; and what the slots add to that row's position. */
  private freeHz: f64 = 0;
  private rateOffset: f64 = 0;
  private beatMarks: f64 = 0;
  private readonly positions: Block = createBlock();
  private readonly drawing: Sides = new Sides();
  private drawn: bool = false;
  /** The last value of each side. */
  private lastLeft: f64 = 0;
  private lastRight: f64 = 0;
  private readonly lagDegrees: Smoother;

  constructor(bank: Bank) {
    super();
    this.lagDegrees = bank.row(Slot.lfoPhase);
  }

  /** Over the frames that have just run. */
  wave(frames: i32): Sides {
    const drawing = this.drawing;
    if (this.drawn) return drawing;
    this.drawn = true;
    drawing.part(!this.lagDegrees.isZero);
    this.lastLeft = this.draw(drawing.left, 0, this.lastLeft, frames);
    this.lastRight = drawing.differ
      ? this.draw(drawing.right, -1 / 360, this.lastRight, frames)
      : this.lastLeft;
    return drawing;
  }

  modulateRate(offset: f64): void {
    if (offset === this.rateOffset) return;
    this.rateOffset = offset;
    if (this.freeHz > 0) this.runFree();
  }

  aim(): void {
    const beats = LFO_BEATS[choiceOf(Slot.lfoDivision)];
    this.freeHz = beats > 0 ? 0 : target(Slot.lfoRate);
    if (beats > 0) this.step = target(Slot.tempo) / 60 / beats / rate;
    else this.runFree();
    this.shape = choiceOf(Slot.lfoShape);
    if (target(Slot.beatMarks) !== this.beatMarks && beats > 0) {
      const cycles = target(Slot.beat) / beats - this.position;
      this.offBeat = cycles - Math.round(cycles);
    }
    this.beatMarks = target(Slot.beatMarks);
  }

  reset(): void {
    this.modulateRate(0);
    const beats = LFO_BEATS[choiceOf(Slot.lfoDivision)];
    const cycles = beats > 0 && this.beatMarks !== 0 ? target(Slot.beat) / beats : 0;
    this.position = cycles - floor(cycles);
    this.offBeat = this.lastLeft = this.lastRight = 0;
  }

  run(frames: i32): void {
    const positions = this.positions;
    const step = this.step;
    const pull = 1000 / (LOCK_MS * rate);
    let position = this.position;
    let offBeat = this.offBeat;
    for (let i = 0; i < frames; i++) {
      positions[i] = position;
      position += step + offBeat * pull;
      offBeat *= 1 - pull;
    }
    this.position = position;
    this.offBeat = offBeat;
    this.drawn = false;
  }

  settle(): void {
    this.position -= WRAP_CYCLES * floor(this.position / WRAP_CYCLES);
    this.offBeat = flush(this.offBeat);
  }

  private runFree(): void {
    this.step = moved(Slot.lfoRate, this.freeHz, this.rateOffset) / rate;
  }

  /** Returns the last value. */
  private draw(wave: Block, cyclesPerDegree: f64, last: f64, frames: i32): f64 {
    const shape = this.shape;
    for (let i = 0; i < frames; i += 2) {
      const position = mulAdd(
        twoOf(this.lagDegrees.values, i),
        both(cyclesPerDegree),
        twoOf(this.positions, i),
      );
      setTwo(wave, i, waveAt(shape, position));
    }
    const slew = max(2000 / (EDGE_MS * rate), 16 * this.step);
    for (let i = 0; i < frames; i++) wave[i] = last = clamp(wave[i], last - slew, last + slew);
    return last;
  }
}
