import { findKnob } from '../../dsp/parameters/knobs.js';
import { PARAMETERS } from '../../dsp/parameters/table.js';
import { Failure } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';
import type { Origin } from '../pedal/store.js';
import { Binding, type Source } from './binding.js';
import { spell, type ControlEvent } from './control.js';
import { describeEvent, describeMapping } from './describe.js';
import { identify, Learner, MAX_CONTROLS } from './learner.js';
import type { Mapping } from './mapping.js';
import { checkPreset, parseTarget } from './target.js';
import type { Playable } from '../pedal/actions.js';
import type { LastMessage } from '../pedal/status.js';

export interface MapperSettings {
  /** Whether the default CC map applies, and on which channel. */
  defaults: boolean;
  channel?: number;
  takeover?: boolean;
}

export interface LearnOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
  /** Keeps what the control has already learned, so that it moves several parameters. */
  add?: boolean;
}

const LEARN_TIMEOUT_MS = 30_000;
const MAX_LEARNED = 256;

function defaultMap(channel?: number): Mapping[] {
  return PARAMETERS.flatMap(({ name, cc = [] }) =>
    cc.map((number) => ({ from: `cc ${number}`, to: name, channel })),
  );
}

function sameControl(a: Mapping, b: Mapping): boolean {
  return a.from === b.from && a.device === b.device && a.channel === b.channel && a.argument === b.argument;
}

/** A parameter is the same target under any of its names. */
function sameTarget(a: string, b: string): boolean {
  return (findKnob(a)?.parameter ?? a.toLowerCase()) === (findKnob(b)?.parameter ?? b.toLowerCase());
}

/** Sends each event to the mappings of its control: learned, or else configured, or else default. */
export class Mapper {
  lastMessage: LastMessage | null = null;
  private configured: readonly Mapping[] = [];
  private remembered: readonly Mapping[] = [];
  private settings: MapperSettings = { defaults: true };
  private layers: Binding[][] = [];
  private learner: Learner | undefined;
  /** The last value of each control, by which learn tells a press from a flicker. */
  private readonly resting = new Map<string, number>();
  private readonly listeners = new Listeners();

  constructor(private readonly pedal: Playable) {
    this.bind();
  }

  /** The target that learn is armed for. */
  get learning(): string | null {
    return this.learner?.target ?? null;
  }

  learned(): readonly Mapping[] {
    return this.remembered;
  }

  /** Every mapping at work, those that take precedence first. */
  bindings(): Binding[] {
    return this.layers.flat();
  }

  /** Tells of a change to the mappings or to `learning`. Returns the function that ends the subscription. */
  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  configure(mappings: readonly Mapping[], settings: MapperSettings): void {
    [this.configured, this.settings] = [mappings, settings];
    this.bind();
  }

  restore(learned: readonly Mapping[]): void {
    this.remembered = learned;
    this.bind();
  }

  /** Forgets what was learned for one target, or for all, and returns it. */
  forget(target?: string): Mapping[] {
    const name = target === undefined ? undefined : parseTarget(target);
    const forgotten = this.remembered.filter(({ to }) => name === undefined || sameTarget(to, name));
    this.restore(this.remembered.filter((mapping) => !forgotten.includes(mapping)));
    return forgotten;
  }

  /** Rejects with a UsageError for an unknown target, and a Failure if it times out, is aborted or replaced. */
  async learn(
    given: string,
    { signal, timeoutMs = LEARN_TIMEOUT_MS, add }: LearnOptions = {},
  ): Promise<Mapping> {
    const target = parseTarget(given);
    checkPreset(this.pedal, target);
    const cancelled = new Failure(`Learning ${target} was cancelled.`);
    if (signal?.aborted) throw cancelled;
    if (this.remembered.length >= MAX_LEARNED) {
      throw new Failure(`There are ${MAX_LEARNED} learned mappings already. Forget some first.`);
    }
    this.learner?.end(new Failure(`Learning ${this.learning} gave way to learning ${target}.`));
    return new Promise((resolve, reject) => {
      const abort = (): void => this.learner?.end(cancelled);
      signal?.addEventListener('abort', abort);
      this.learner = new Learner(target, timeoutMs, (result) => {
        signal?.removeEventListener('abort', abort);
        this.learner = undefined;
        if (result instanceof Failure) {
          this.listeners.tell();
          return reject(result);
        }
        const replaced = (old: Mapping): boolean =>
          sameControl(old, result) && (!add || sameTarget(old.to, target));
        this.restore([...this.remembered.filter((old) => !replaced(old)), result]);
        resolve(result);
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
    const resting = this.remember(event);
    if (this.learner?.wants(event)) {
      this.report(event.origin, describeEvent(event), this.learner.hear(readings, resting));
      return true;
    }
    if (this.layers.some((layer) => this.play(layer, readings))) return true;
    const elsewhere = this.bindings().find(({ mapping }) => mapping.from === spell(event.control));
    const advice = elsewhere
      ? `the nearest is ${describeMapping(elsewhere.mapping)}`
      : '`sallen learn` binds it';
    this.report(event.origin, describeEvent(event), `not mapped: ${advice}`);
    return false;
  }

  /** Whether any mapping listens to it. */
  maps(event: ControlEvent): boolean {
    return this.bindings().some(
      (binding) => binding.mapping.from === spell(event.control) && binding.hears(event),
    );
  }

  /** Records a message that was dealt with elsewhere. */
  report(origin: Origin, message: string, effect: string): void {
    this.lastMessage = { origin, message, effect, timeMs: Date.now() };
  }

  private play(layer: readonly Binding[], readings: readonly ControlEvent[]): boolean {
    let heard: ControlEvent | undefined;
    const effects: string[] = [];
    for (const binding of layer) {
      const event = readings.find(({ control }) => spell(control) === binding.mapping.from);
      if (!event || !binding.hears(event)) continue;
      heard ??= event;
      const effect = binding.play(event);
      if (effect) effects.push(effect);
    }
    // The release of a switch would hide what its press did.
    if (heard && effects.length > 0) this.report(heard.origin, describeEvent(heard), effects.join('; '));
    return heard !== undefined;
  }

  private remember(event: ControlEvent): number | undefined {
    const key = identify(event);
    const before = this.resting.get(key);
    if (before === undefined && this.resting.size >= MAX_CONTROLS) this.resting.clear();
    this.resting.set(key, event.value);
    return before;
  }

  private bind(): void {
    const { defaults, channel, takeover = false } = this.settings;
    const layer = (source: Source, mappings: readonly Mapping[]): Binding[] =>
      mappings.map((mapping) => new Binding(mapping, source, this.pedal, takeover));
    this.layers = [
      layer('learned', this.remembered),
      layer('config', this.configured),
      layer('default', defaults ? defaultMap(channel) : []),
    ];
    this.listeners.tell();
  }
}
