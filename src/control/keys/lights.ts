/** Shows bypass and the tempo on LEDs. */

import type { Log } from '../../base/log.js';
import type { Trouble } from '../../base/trouble.js';
import type { ParameterStore } from '../pedal/store.js';
import { MS_PER_MINUTE } from '../pedal/tempo.js';
import { Led } from './led.js';
import type { LedSettings } from './settings.js';

/** The share of each beat for which the LED is lit. */
const FLASH_BEATS = 0.25;

/** Tells when a flash on each beat begins and ends. It keeps in step with taps and MIDI clock. */
export class Metronome {
  isFlashing = false;
  private beats = 0;
  private atMs = performance.now();
  private beatMs: number;
  private timer: NodeJS.Timeout | undefined;
  private readonly subscriptions: (() => void)[];

  constructor(
    private readonly store: ParameterStore,
    private readonly onChange: () => void,
  ) {
    this.beatMs = MS_PER_MINUTE / store.get('tempo');
    this.subscriptions = [
      store.onChange((name) => name === 'tempo' && this.step()),
      store.onBeat((beats) => this.step(beats)),
    ];
    this.timer = setTimeout(() => this.step()).unref();
  }

  stop(): void {
    clearTimeout(this.timer);
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  /** The position comes from the clock, so late timers do not add up. */
  private step(marked?: number): void {
    const nowMs = performance.now();
    this.beats = marked ?? this.beats + (nowMs - this.atMs) / this.beatMs;
    [this.atMs, this.beatMs] = [nowMs, MS_PER_MINUTE / this.store.get('tempo')];
    const phase = this.beats - Math.floor(this.beats);
    this.isFlashing = phase < FLASH_BEATS;
    const waitMs = ((this.isFlashing ? FLASH_BEATS : 1) - phase) * this.beatMs;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.step(), Math.ceil(waitMs)).unref();
    this.onChange();
  }
}

export class Lights {
  private settings: LedSettings = {};
  private leds: Led[] = [];
  private metronome: Metronome | undefined;
  private givenBack: Promise<void> = Promise.resolve();
  private readonly unsubscribe: () => void;

  constructor(
    private readonly store: ParameterStore,
    private readonly log: Log,
    private readonly root: string,
  ) {
    this.unsubscribe = store.onChange((name) => name === 'bypass' && this.show());
  }

  get problems(): Trouble[] {
    return this.leds.flatMap(({ problem }) => problem ?? []);
  }

  configure(settings: LedSettings): void {
    const { bypass, tempo } = settings;
    if (bypass === this.settings.bypass && tempo === this.settings.tempo) return;
    this.settings = settings;
    this.metronome?.stop();
    this.metronome = tempo === undefined ? undefined : new Metronome(this.store, () => this.show());
    this.givenBack = Promise.all([this.givenBack, ...this.leds.map((led) => led.close())]).then(
      () => undefined,
    );
    const names = new Set([bypass ?? [], tempo ?? []].flat());
    this.leds = [...names].map((name) => new Led(name, this.log, this.root, this.givenBack));
    this.show();
    this.refresh();
  }

  refresh(): void {
    for (const led of this.leds) led.refresh();
  }

  close(): Promise<void> {
    this.unsubscribe();
    this.configure({});
    return this.givenBack;
  }

  /** An LED with both jobs flashes while the filter is in, and is dark in bypass. */
  private show(): void {
    const { bypass, tempo } = this.settings;
    for (const led of this.leds) {
      const isBypassed = led.name === bypass && this.store.get('bypass') !== 0;
      const isBetweenBeats = led.name === tempo && !this.metronome?.isFlashing;
      led.show(!isBypassed && !isBetweenBeats);
    }
  }
}
