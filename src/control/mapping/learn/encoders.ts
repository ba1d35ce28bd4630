/** Recognises endless encoders, and their coding. */

import { ENCODER_NAMES, ENCODERS, type Encoder } from '../encoder.js';
import type { Sample } from '../history.js';
import type { Gesture } from './gesture.js';
import { differences, sum, type Confidence, type Verdict } from './verdict.js';

const MIN_STEPS = 4;
const MAX_STEP = 63;
/** An encoder sends its rest value together with the step. A flickering pot takes its time. */
const PAIR_MS = 5;
/** The prompt asks for a turn up first. A coding in which it went down counts as this many steps worse. */
const WRONG_WAY = 20;
/** Values that rise or fall this many times in a row are positions. */
const POT_RUN = 12;
/** An encoder that speeds up with the hand starts and stops with steps no larger than this. */
const GENTLE_STEP = 6;
/** One value this often, each within this time of the last, is no foot on a switch. */
const [STEADY_STEPS, STEADY_MS] = [8, 200];

interface EncoderReading {
  coding: Encoder;
  confidence: Confidence;
  steps: number[];
}

function mean(numbers: readonly number[]): number {
  return sum(numbers) / numbers.length;
}

/** The lengths of the stretches in which the numbers keep their sign. */
function runsOf(numbers: readonly number[]): number[] {
  const runs: number[] = [];
  for (const [at, number] of numbers.entries()) {
    if (at > 0 && Math.sign(number) === Math.sign(numbers[at - 1])) runs[runs.length - 1]++;
    else runs.push(1);
  }
  return runs;
}

/** For an encoder that sends its value of no steps between the steps. */
function confidenceWithRests(samples: readonly Sample[], all: number[]): Confidence | undefined {
  const steps = all.filter((step) => step !== 0);
  const alternates = all.every((step, at) => at === 0 || step === 0 || all[at - 1] === 0);
  const isSwitch = steps.every((step) => step === steps[0] && Math.abs(step) > 1);
  if (!alternates || isSwitch) return undefined;
  const gaps = differences(samples.map(({ timeMs }) => timeMs));
  const tight = gaps.filter((gapMs) => gapMs <= PAIR_MS).length;
  if (tight >= steps.length - 1 && tight < gaps.length) return 'sure';
  const runs = runsOf(steps);
  if (runs.length < 2) return undefined;
  if (runs.slice(0, runs.length <= 4 ? 1 : -1).every((run) => run >= 3)) return 'likely';
  return runs.length === 2 && runs[0] === 2 ? 'doubtful' : undefined;
}

/** For an encoder that was turned one way, at one speed. */
function confidenceInOneStep(samples: readonly Sample[], step: number): Confidence | undefined {
  if (step === 1) return 'sure';
  const gaps = differences(samples.map(({ timeMs }) => timeMs));
  if (samples.length < STEADY_STEPS || Math.max(...gaps) > STEADY_MS) return undefined;
  return step === -1 ? 'doubtful' : 'last resort';
}

function confidenceWithoutRests(samples: readonly Sample[], steps: number[]): Confidence | undefined {
  const changes = differences(samples.map(({ value }) => value));
  const turns = runsOf(steps).length - 1;
  if (turns > Math.max(2, steps.length / 4)) return undefined;
  if (new Set(steps).size === 1) return confidenceInOneStep(samples, steps[0]);
  // At a turn the value leaps across the scale, which a pot's cannot.
  const atTurn = (at: number): boolean => steps[at] * steps[at + 1] < 0;
  const within = Math.max(...changes.map((change, at) => (atTurn(at) ? 0 : Math.abs(change))));
  const leaps = changes.filter((_, at) => atTurn(at)).map(Math.abs);
  if (turns > 0 && steps.length >= 6 && Math.min(...leaps) >= Math.max(24, 1.5 * within)) return 'sure';
  // Around 64 a turn may be no leap. But a pot does not start and end there, and skip it on the way.
  const isGentle = [0, steps.length - 1].every(
    (at) => steps[at] === ENCODERS.offset(samples[at].value) && Math.abs(steps[at]) <= GENTLE_STEP,
  );
  const peaks = [Math.max(...steps), -Math.min(...steps)];
  if (turns === 1 && isGentle && Math.min(...peaks) > 2 * GENTLE_STEP) return 'sure';
  // A pot never repeats a value, unless it is polled. Then it also passes through long rows of them.
  const repeats = changes.filter((change) => change === 0).length;
  const longestRun = Math.max(...runsOf(changes.filter((change) => change !== 0)));
  if (repeats < Math.max(2, changes.length / 5) || longestRun >= POT_RUN) return undefined;
  return turns > 0 || steps.includes(1) ? 'sure' : 'doubtful';
}

function read(coding: Encoder, samples: readonly Sample[]): EncoderReading[] {
  const all = samples.map(({ value }) => ENCODERS[coding](value));
  const steps = all.filter((step) => step !== 0);
  if (steps.length < MIN_STEPS || steps.some((step) => Math.abs(step) > MAX_STEP)) return [];
  const confidence =
    steps.length < all.length ? confidenceWithRests(samples, all) : confidenceWithoutRests(samples, steps);
  return confidence ? [{ coding, confidence, steps }] : [];
}

/** Lowest for the coding in which the hand turned least, as fast down as up, and up first. */
function strain({ steps }: EncoderReading): number {
  const [up, down] = [steps.filter((step) => step > 0), steps.filter((step) => step < 0)];
  const lopsided = up.length > 0 && down.length > 0 ? Math.abs(mean(up) + mean(down)) : 0;
  return mean(steps.map(Math.abs)) + lopsided + (steps[0] < 0 ? WRONG_WAY : 0);
}

export function asEncoder({ control, samples }: Gesture): Verdict | undefined {
  if (control.kind !== 'cc') return undefined;
  const readings = ENCODER_NAMES.flatMap((coding) => read(coding, samples));
  const best = readings.sort((a, b) => strain(a) - strain(b)).at(0);
  if (!best) return undefined;
  // Two of the codings are the same upward.
  const guessed = best.coding !== 'offset' && best.steps.every((step) => step > 0);
  return {
    confidence: best.confidence,
    weight: 0.5,
    manner: { mode: best.coding, ...(guessed && { guessed }) },
    understood: guessed
      ? 'An endless encoder. Its first turn down will show its coding.'
      : `An endless encoder, in the coding "${best.coding}".`,
    countsMessages: true,
  };
}
