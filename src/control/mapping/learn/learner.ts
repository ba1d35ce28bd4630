import { Failure } from '../../../base/errors.js';
import { isAddress, KINDS, type ControlEvent } from '../control.js';
import { identify, MAX_CONTROLS, type Sample } from '../history.js';
import { MAX_OSC_TRAVEL } from '../schema.js';
import { isGuarded } from '../target.js';
import { Background } from './background.js';
import { Gesture } from './gesture.js';
import { needOf, type Need } from './need.js';
import { atMost, WAIT_MS, type Verdict } from './verdict.js';

const WEIGH_MS = 100;

/** The control that the player meant, by its first message, and what it is. */
export interface Recognised {
  event: ControlEvent;
  verdict: Verdict;
}

interface Candidate extends Recognised {
  gesture: Gesture;
  /** How long it has been still. */
  restMs: number;
}

/** Best first. Of equals, the one that was heard first stays first. */
function byMerit(a: Candidate, b: Candidate): number {
  const [waitA, waitB] = [WAIT_MS[a.verdict.confidence], WAIT_MS[b.verdict.confidence]];
  if (waitA !== waitB) return waitA < waitB ? -1 : 1;
  return Number(a.gesture.isRunning) - Number(b.gesture.isRunning) || b.verdict.weight - a.verdict.weight;
}

/** One round of learn. It collects what every control does, and takes the best answer once that has rested. */
export class Learner {
  private readonly need: Need;
  private readonly gestures = new Map<string, Gesture>();
  private readonly background = new Background();
  /** Kept until the gesture goes on, so that a flood is weighed ten times a second and not for each message. */
  private readonly verdicts = new WeakMap<Gesture, Verdict | undefined>();
  private readonly weighing = setInterval(() => this.weigh(), WEIGH_MS);
  private readonly deadline: NodeJS.Timeout;

  /** `hold` asks for a long press. `done` is called once. */
  constructor(
    readonly target: string,
    hold: boolean,
    private readonly timeoutMs: number,
    private readonly done: (result: Recognised | Failure) => void,
  ) {
    this.need = needOf(target, hold);
    this.deadline = setTimeout(() => this.end(this.bestSoFar() ?? this.timedOut()), timeoutMs);
  }

  get prompt(): string {
    return this.need.prompt;
  }

  /**
   * Takes the readings of one message, the likeliest first, and the last values of that control, which end with
   * this one. Returns false if the message should play as usual.
   */
  hear([event, ...unlikely]: readonly ControlEvent[], recent: readonly Sample[]): boolean {
    this.background.hear(event);
    if (!this.wants(event)) return false;
    // The first byte of a 14-bit control looked like a 7-bit one until the second arrived.
    for (const other of unlikely) this.gestures.delete(identify(other));
    const gesture = this.gestures.get(identify(event)) ?? new Gesture(event, recent.slice(0, -1));
    if (this.gestures.size < MAX_CONTROLS) this.gestures.set(identify(event), gesture);
    gesture.add(recent[recent.length - 1]);
    this.verdicts.delete(gesture);
    return true;
  }

  end(result: Recognised | Failure): void {
    clearInterval(this.weighing);
    clearTimeout(this.deadline);
    this.done(result);
  }

  private wants({ control, value, relative, learnable }: ControlEvent): boolean {
    if (learnable === false) return false;
    if (KINDS[control.kind].pressed) return this.need.takesKeys;
    if (control.kind !== 'osc') return control.kind !== 'velocity' && !relative;
    return !isGuarded(this.target) && isAddress(control.address) && Math.abs(value) <= MAX_OSC_TRAVEL;
  }

  private candidates(): Candidate[] {
    const candidates = [...this.gestures.values()].flatMap((gesture) => {
      if (!this.verdicts.has(gesture)) this.verdicts.set(gesture, this.need.judge(gesture));
      const judged = this.verdicts.get(gesture);
      const verdict = judged && this.background.discount(gesture, judged);
      if (!verdict) return [];
      const { first: event, isRunning, latest, movedAtMs } = gesture;
      const restMs = performance.now() - (verdict.countsMessages ? latest.timeMs : movedAtMs);
      return { event, verdict: isRunning ? atMost('likely', verdict) : verdict, gesture, restMs };
    });
    return candidates.sort(byMerit);
  }

  private weigh(): void {
    const best = this.candidates().at(0);
    if (best && best.restMs >= WAIT_MS[best.verdict.confidence]) this.end(best);
  }

  /** When time is up, a control that is still sending counts only if it began after the prompt. */
  private bestSoFar(): Recognised | undefined {
    // A script's short timeout leaves no room for a whole rest.
    const stillMs = Math.min(WAIT_MS.sure, this.timeoutMs / 4);
    return this.candidates().find(
      ({ restMs, gesture, verdict }) =>
        restMs >= stillMs || (!gesture.wasRunning && verdict.confidence !== 'last resort'),
    );
  }

  private timedOut(): Failure {
    const seconds = this.timeoutMs / 1000;
    if (this.gestures.size === 0) return new Failure({ cause: 'nothing-moved', asked: seconds });
    return new Failure(`No control moved within ${seconds} s. ${this.need.remedy}`);
  }
}
