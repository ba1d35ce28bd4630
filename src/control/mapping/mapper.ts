import { PARAMETERS } from '../../dsp/parameters/table.js';
import { Failure, messageOf, UsageError } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';
import { explain, type Trouble } from '../../base/trouble.js';
import type { Playable } from '../pedal/actions.js';
import type { Disk } from '../pedal/disk.js';
import type { LastMessage } from '../pedal/status.js';
import type { Origin } from '../pedal/store.js';
import { Binding, hears, type Surroundings } from './binding.js';
import { spell, type ControlEvent } from './control.js';
import { describeEvent, describeMapping } from './describe.js';
import { RecentValues, type Sample } from './history.js';
import { adopt } from './learn/adopt.js';
import { Learner, type Recognised } from './learn/learner.js';
import { revise } from './learn/revise.js';
import { MAX_LEARNED, precedence, SOURCES, tidy, type Mapping, type Source } from './mapping.js';
import { Plugs } from './plugs.js';
import { checkPreset, isGuarded, NOTHING, parseHold, parseTarget, sameTarget } from './target.js';

export interface MapperSettings {
  /** Whether the default CC map applies, and on which channel. */
  defaults: boolean;
  channel?: number;
  takeover?: boolean;
}

export interface LearnOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
  /** Keeps what the control does already, so that it moves several parameters. */
  add?: boolean;
  /** The target is for a long press, and the switch keeps its short one. */
  hold?: boolean;
  /** The caller may bind an action that could end a show. */
  mayGuard?: boolean;
}

export interface Learned extends Mapping {
  /** What kind of control it was taken for, and what became of its other jobs. */
  understood: string;
}

/** A binding, and the reading of a message that it listens to. */
type Match = [Binding, ControlEvent];

const LEARN_TIMEOUT_MS = 30_000;
const NO_ROOM = `There is no room for more than ${MAX_LEARNED} learned mappings. Forget some first.`;

function defaultMap(channel?: number): Mapping[] {
  return PARAMETERS.flatMap(({ name, cc = [] }) =>
    cc.map((number) => ({ from: `cc ${number}`, to: name, channel })),
  );
}

/** Throws a Failure if there would be too many. */
export function checkRoom(learnedCount: number): void {
  if (learnedCount > MAX_LEARNED) throw new Failure(NO_ROOM);
}

/** Sends each event to the mappings of its control: learned, or else configured, or else default. */
export class Mapper {
  lastMessage: LastMessage | null = null;
  private readonly mappings: Record<Source, readonly Mapping[]> = { learned: [], config: [], default: [] };
  private all: Binding[] = [];
  /** The same, by the spelling of their control. */
  private readonly byControl = new Map<string, Binding[]>();
  private surroundings!: Surroundings;
  private learner: Learner | undefined;
  private readonly history = new RecentValues();
  private readonly plugs = new Plugs();
  private readonly listeners = new Listeners();

  constructor(
    readonly pedal: Playable,
    private readonly disk: Disk,
  ) {
    this.configure([], { defaults: true });
  }

  /** The target that learn is armed for. */
  get learning(): string | null {
    return this.learner?.target ?? null;
  }

  /** What the player should do for that target. */
  get prompt(): string | null {
    return this.learner?.prompt ?? null;
  }

  learned(): readonly Mapping[] {
    return this.mappings.learned;
  }

  /** Every mapping at work: learned, then configured, then default. */
  bindings(): Binding[] {
    return [...this.all];
  }

  /** Tells of a change to the mappings or to `learning`. Returns the function that ends the subscription. */
  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  configure(mappings: readonly Mapping[], { defaults, channel, takeover = false }: MapperSettings): void {
    this.mappings.config = mappings;
    this.mappings.default = defaults ? defaultMap(channel) : [];
    const report = (event: ControlEvent, effect: string): void =>
      this.report(event.origin, describeEvent(event), effect);
    this.surroundings = { pedal: this.pedal, takeover, report };
    this.bind([]);
  }

  restore(learned: readonly Mapping[]): void {
    this.mappings.learned = learned;
    this.bind(this.all);
  }

  /** Changes the learned mappings as a step that undo can take back. */
  change(label: string, mappings: readonly Mapping[], guarded: boolean): void {
    this.pedal.presets.apply({ label, guarded, changes: { mappings } });
  }

  /** A device has come. Two that have one name need different origins. `usbSocket` is such as "1-1.2". */
  plug(origin: Origin, device: string, usbSocket?: string): void {
    this.plugs.add(origin, device, usbSocket);
  }

  /** A device has gone. A switch that was down does neither of its jobs. */
  unplug(origin: Origin): void {
    for (const binding of this.all) binding.unplug(origin);
    this.history.forget(origin);
    this.plugs.remove(origin);
  }

  /** The `socket` of the mappings that this device plays. */
  socketOf(origin: Origin): string | undefined {
    return this.plugs.socketOf(origin);
  }

  /** Forgets what was learned for one target, or for all, and returns it. A switch keeps its other job. */
  forget(target?: string): Mapping[] {
    const name = target === undefined ? undefined : parseTarget(target);
    const goes = (job?: string): boolean =>
      job !== undefined && (name === undefined || sameTarget(job, name));
    const forgotten = this.learned().filter(({ to, hold }) => goes(to) || goes(hold));
    const remainder = (mapping: Mapping): Mapping[] => {
      const { to, hold } = mapping;
      if (!goes(to)) return to === NOTHING ? [] : [tidy({ ...mapping, hold: undefined })];
      return hold === undefined || goes(hold) ? [] : [tidy({ ...mapping, to: NOTHING, range: undefined })];
    };
    const rest = this.learned().flatMap((each) => (forgotten.includes(each) ? remainder(each) : [each]));
    if (forgotten.length > 0) this.change(`forgetting ${name ?? 'all mappings'}`, rest, false);
    return forgotten;
  }

  /** Rejects with a UsageError for a wrong target, and a Failure if it times out, is aborted or replaced. */
  async learn(given: string, options: LearnOptions = {}): Promise<Learned> {
    const { signal, timeoutMs = LEARN_TIMEOUT_MS, add = false, mayGuard = false } = options;
    const target = options.hold ? parseHold(given) : parseTarget(given);
    const hold = options.hold === true || isGuarded(target);
    checkPreset(this.pedal, target);
    if (isGuarded(target) && !mayGuard)
      throw new UsageError(`${target} could end a show, so only /api/mappings/learn may learn it.`);
    const cancelled = new Failure(`Learning ${target} was cancelled.`);
    if (signal?.aborted) throw cancelled;
    checkRoom(this.learned().length + 1);
    this.learner?.end(new Failure(`Learning ${this.learning} gave way to learning ${target}.`));
    for (const binding of this.all) binding.letGo();
    return new Promise((resolve, reject) => {
      const abort = (): void => this.learner?.end(cancelled);
      signal?.addEventListener('abort', abort);
      this.learner = new Learner(target, hold, timeoutMs, (result: Recognised | Failure) => {
        signal?.removeEventListener('abort', abort);
        this.learner = undefined;
        if (result instanceof Failure) {
          this.listeners.tell();
          return reject(result);
        }
        const { learned, mapping, notes } = adopt(
          result,
          { target, hold, add, mayGuard },
          this.all,
          this.plugs,
        );
        // It may have copied the control's configured mappings too.
        if (learned.length > MAX_LEARNED) {
          this.listeners.tell();
          return reject(new Failure(NO_ROOM));
        }
        this.change(`learning ${target}`, learned, mayGuard);
        resolve({ ...mapping, understood: [result.verdict.understood, ...notes].join(' ') });
      });
      this.listeners.tell();
    });
  }

  /**
   * Takes one message, as every control that it may belong to, the likeliest first: CC 33 is a knob, or
   * the fine half of CC 1. Returns whether a mapping or learn took it. Either way it becomes `lastMessage`.
   */
  handle(...readings: [ControlEvent, ...ControlEvent[]]): boolean {
    const [event] = readings;
    if (!Number.isFinite(event.value)) {
      this.pedal.store.dropped++;
      return true;
    }
    const recent = this.history.add(event);
    if (this.learner?.hear(readings, recent)) {
      this.surroundings.report(event, `heard while learning ${this.learning}`);
      return true;
    }
    const spent = this.keepLearning(event, recent);
    const matches = this.match(readings);
    const waits = matches.some(([{ mapping }]) => mapping.hold !== undefined);
    this.play(matches, (binding, reading) =>
      spent.has(binding.mapping) ? undefined : binding.play(reading, waits),
    );
    if (matches.length > 0) return true;
    const elsewhere = this.byControl.get(spell(event.control))?.[0];
    this.report(
      event.origin,
      describeEvent(event),
      elsewhere
        ? `not mapped: the nearest is ${describeMapping(elsewhere.mapping)}`
        : { cause: 'not-mapped' },
    );
    return false;
  }

  /** Takes a control back to its value at rest. That is no press, and learn does not hear it. */
  reset(...readings: ControlEvent[]): void {
    this.play(this.match(readings), (binding, reading) => binding.reset(reading));
  }

  /** The last values that the control of a mapping has sent. */
  heardFrom(mapping: Mapping): number[] {
    return this.history.valuesOf(
      (event) =>
        spell(event.control) === mapping.from &&
        hears(mapping, { ...event, socket: this.socketOf(event.origin) }),
    );
  }

  /** Whose mappings would take the message, if any would. */
  sourceFor(...readings: ControlEvent[]): Source | undefined {
    return this.match(readings).at(0)?.[0].source;
  }

  /** Records a message that was dealt with elsewhere. An effect on something stored is told once that is on the disk. */
  report(origin: Origin, message: string, outcome: string | Trouble): void {
    const { due } = this.disk;
    const [effect, trouble] = typeof outcome === 'string' ? [outcome] : [explain(outcome), outcome];
    const told = (this.lastMessage = {
      origin,
      message,
      effect: due ? 'saving' : effect,
      trouble,
      timeMs: Date.now(),
    });
    due?.then(
      () => (told.effect = effect),
      (error: unknown) => (told.effect = `${effect}, but that is not saved. ${messageOf(error)}`),
    );
  }

  private match(readings: readonly ControlEvent[]): Match[] {
    const matches: Match[] = [];
    for (const reading of readings) {
      const { origin, control, device, channel, argument, notByDefault } = reading;
      const place = { device, socket: this.plugs.socketOf(origin), channel, argument };
      for (const binding of this.byControl.get(spell(control)) ?? []) {
        if (binding.hears(place) && !(notByDefault && binding.source === 'default'))
          matches.push([binding, reading]);
      }
    }
    const first = Math.min(...matches.map(([binding]) => precedence(binding)));
    return matches.filter(([binding]) => precedence(binding) === first);
  }

  private play(matches: readonly Match[], act: (...match: Match) => string | undefined): void {
    const effects = matches.flatMap((match) => act(...match) ?? []);
    // The release of a switch would hide what its press did.
    if (effects.length > 0) this.surroundings.report(matches[0][1], effects.join('; '));
  }

  /** Corrects the guesses that this message proves wrong. Returns the mappings that must not also play it. */
  private keepLearning(event: ControlEvent, recent: readonly Sample[]): Set<Mapping> {
    const spent = new Set<Mapping>();
    for (const [binding] of this.match([event])) {
      const { mapping, source } = binding;
      const revision = source === 'learned' && mapping.guessed && revise(binding, recent);
      if (!revision) continue;
      const revised = tidy({
        ...mapping,
        mode: undefined,
        travel: undefined,
        guessed: undefined,
        ...revision.manner,
      });
      if (revision.isSpent) spent.add(revised);
      this.restore(this.learned().map((each) => (each === mapping ? revised : each)));
    }
    return spent;
  }

  /** A binding among `reusable` whose mapping stays goes on as it was, with a press or a takeover under way. */
  private bind(reusable: readonly Binding[]): void {
    const before = this.all;
    this.all = SOURCES.flatMap((source) =>
      this.mappings[source].map(
        (mapping) =>
          reusable.find((old) => old.mapping === mapping && old.source === source) ??
          new Binding(mapping, source, this.surroundings),
      ),
    );
    for (const old of before) if (!this.all.includes(old)) old.letGo();
    this.byControl.clear();
    for (const binding of this.all) {
      const { from } = binding.mapping;
      this.byControl.set(from, [...(this.byControl.get(from) ?? []), binding]);
    }
    this.plugs.match(this.all.map(({ mapping }) => mapping));
    this.listeners.tell();
  }
}
