/**
 * The geometry of a MIDI clock. Its pulses leave evenly and arrive late: by a little on a cable, and by up to
 * 50 ms from a sender that works in blocks or over Bluetooth. So the times of arrival, against their count, fill a
 * strip, and the true clock is that strip's lower edge. The edge is much sharper than a mean, and a pulse that is
 * held up does not move it.
 */

export type Times = readonly number[];

interface Strip {
  earliestMs: number;
  widthMs: number;
}

/** What the kernel and USB add to any sender's own unevenness. */
const SLACK_MS = 1;
/** Pulses nearer than this came together. */
const BUNCH_MS = 4;
/** The edge is judged by how closely each of this many stretches comes to it. */
const STRETCHES = 8;
const DOUBT = 1.5;
const LONGEST_PULSE_MS = 250;
/** A clock is known to be even after seven beats. */
const EVEN_PULSES = 168;
const MIN_BUNCHES = 6;
/** Pairs further apart than this would be a doubled clock of under 60 bpm. */
const LONGEST_PAIR_MS = 42;
/** Bluetooth's usual intervals, of those at which a tempo up to 180 bpm can arrive in pairs. */
const RADIO_GAPS_MS = [30, 37.5, 40];

/** The earliest and the latest pulse, each moved on to the last one's place by steps of `pulseMs`. */
export function strip(timesMs: Times, pulseMs: number, from = 0, to = timesMs.length): Strip {
  let [earliestMs, latestMs] = [Infinity, -Infinity];
  for (let i = from; i < to; i++) {
    const timeMs = timesMs[i] + (timesMs.length - 1 - i) * pulseMs;
    earliestMs = Math.min(earliestMs, timeMs);
    latestMs = Math.max(latestMs, timeMs);
  }
  return { earliestMs, widthMs: latestMs - earliestMs };
}

function intervalsOf(timesMs: Times): number[] {
  return timesMs.slice(1).map((timeMs, i) => timeMs - timesMs[i]);
}

/** The slope of the line under all the pulses that leaves them least late in sum: their hull's, at its middle. */
export function edgePeriodMs(timesMs: Times): number {
  const slope = (from: number, to: number): number => (timesMs[to] - timesMs[from]) / (to - from);
  const hull = [0];
  for (let i = 1; i < timesMs.length; i++) {
    let top = hull.length - 1;
    for (; top > 0 && slope(hull[top - 1], i) <= slope(hull[top - 1], hull[top]); top--) hull.pop();
    hull.push(i);
  }
  const right = hull.findIndex((i) => i >= timesMs.length / 2);
  return slope(hull[right - 1], hull[right]);
}

/** How far that slope may be off. */
export function doubtMs(timesMs: Times, pulseMs: number): number {
  const at = (stretch: number): number => Math.floor((stretch * timesMs.length) / STRETCHES);
  const nearestMs = Array.from(
    { length: STRETCHES },
    (_, i) => strip(timesMs, pulseMs, at(i), at(i + 1)).earliestMs,
  );
  return (DOUBT * (Math.max(...nearestMs) - Math.min(...nearestMs))) / timesMs.length;
}

/** The widest strip that one tempo explains. A sender's block shows as the spread of its intervals. */
export function allowedWidthMs(timesMs: Times): number {
  const intervalsMs = intervalsOf(timesMs);
  return Math.max(...intervalsMs) - Math.min(...intervalsMs) + SLACK_MS;
}

/** Looks for a strip that is narrow enough, by bisection from `pulseMs`. */
export function isOneTempo(timesMs: Times, pulseMs: number): boolean {
  if (timesMs.length < 3) return true;
  const widthMs = (periodMs: number): number => strip(timesMs, periodMs).widthMs;
  const allowedMs = allowedWidthMs(timesMs);
  for (let [low, high] = [0, LONGEST_PULSE_MS]; high - low > 1e-5; pulseMs = (low + high) / 2) {
    if (widthMs(pulseMs) <= allowedMs) return true;
    if (widthMs(pulseMs + 1e-6) < widthMs(pulseMs)) low = pulseMs;
    else high = pulseMs;
  }
  return false;
}

/** If an even clock has lost or gained a pulse in one place, those after it. Blocks do that again and again. */
export function sinceSlip(timesMs: Times): Times {
  const count = timesMs.length - 1;
  const meanMs = (timesMs[count] - timesMs[0]) / count;
  const slips: number[] = [];
  for (let i = 1; i <= count; i++)
    if (Math.abs(timesMs[i] - timesMs[i - 1] - meanMs) > meanMs / 2) slips.push(i);
  const [first, last] = [slips[0], slips[slips.length - 1]];
  return last - first <= 1 && Math.max(first, count - last) >= EVEN_PULSES ? timesMs.slice(last) : timesMs;
}

/**
 * Whether each pulse comes twice, as through a MIDI loop. Undefined if they do not tell: there are too few, or the
 * pairs keep Bluetooth's pace, where twice the tempo looks the same.
 */
export function isDoubled(timesMs: Times): boolean | undefined {
  const starts = timesMs.map((_, i) => i).filter((i) => timesMs[i] - timesMs[i - 1] >= BUNCH_MS);
  if (starts.length < MIN_BUNCHES) return undefined;
  const odd = intervalsOf(starts).filter((size) => size % 2 === 1).length;
  // One copy may be lost or held up.
  if (odd > 0) return odd > 2 ? false : undefined;
  const gapsMs = intervalsOf(starts.map((i) => timesMs[i]));
  // A packet that is sent again leaves out a turn.
  const shortestMs = Math.min(...gapsMs);
  const turnsMs = gapsMs.filter((gapMs) => gapMs < 1.5 * shortestMs);
  const turnMs = turnsMs.reduce((sum, gapMs) => sum + gapMs) / turnsMs.length;
  const isRadio = RADIO_GAPS_MS.some((gapMs) => Math.abs(turnMs - gapMs) < 0.1);
  const [first, last] = [starts[0], starts[starts.length - 1]];
  const pairMs = (2 * (timesMs[last] - timesMs[first])) / (last - first);
  return isRadio || pairMs > LONGEST_PAIR_MS ? undefined : true;
}

/** Leaves out every second pulse of each bunch. */
export function withoutCopies(timesMs: Times): Times {
  let isCopy = true;
  return timesMs.filter((timeMs, i) => !(isCopy = !isCopy && timeMs - timesMs[i - 1] < BUNCH_MS));
}
