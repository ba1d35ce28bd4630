/** Watches the mixers of the chosen cards, and mends them when asked. On a pedal it sets up a new card unasked. */

import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../../../base/errors.js';
import { takeTurns } from '../../../base/in-turn.js';
import type { Log } from '../../../base/log.js';
import type { Hint } from '../../../control/pedal/audio-status.js';
import type { MixerFault, MixerView } from '../../../control/pedal/setup-status.js';
import { type Card, HERE, read } from '../device/cards.js';
import type { Device } from '../device/devices.js';
import { devicesOf, refresh } from '../device/survey.js';
import type { Engine } from '../engine.js';
import type { SeenCard } from '../seen-cards.js';
import { meet } from './fade.js';
import { Keeper } from './keeper.js';
import { faultsOf, type Reading, readMixers } from './reading.js';
import { isUnmet, type MixerNeed } from './rules.js';

const LOOK_MS = 2000;
/** Reading PipeWire's volumes starts a program, so unasked it is done only while there is a hint to take back. */
const PIPEWIRE_MS = 15_000;

/** Tells one time that a card was plugged in, or switched on, from the next. */
function pluggingOf({ number }: Card): string {
  const node = statSync(`/dev/snd/controlC${number}`, { throwIfNoEntry: false });
  return `${read(HERE, '/proc/sys/kernel/random/boot_id')} ${node?.ino}`;
}

const nameOf = ({ side, kind }: MixerFault): string => `${side} ${kind}`;

export class Mixer {
  private readings: Reading[] = [];
  /** The devices as last listed, and the stream that played then. */
  private listed: { devices: Device[]; opening: Engine['opening']; atMs: number } | undefined;
  private readonly inTurn = takeTurns();
  private isMending = false;
  private timer: NodeJS.Timeout | undefined;
  /** What the last look saw of each card. */
  private before = new Map<string, string>();
  private said: string[] = [];
  private readonly keeper: Keeper;

  constructor(
    private readonly engine: Engine,
    /** It is the system's service, so the host is there for sallen. */
    private readonly isPedal: boolean,
    private readonly log: Log,
  ) {
    this.keeper = new Keeper(engine.seen);
  }

  start(): void {
    const look = (): Promise<void> => this.inTurn(() => this.look());
    this.timer = setTimeout(() => void look().finally(() => this.timer?.refresh()), LOOK_MS).unref();
  }

  close(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return Promise.resolve();
  }

  /** `devices` is a fresh list. */
  async view(devices: Device[]): Promise<MixerView> {
    if (!this.isMending) await this.inTurn(() => this.read(devices));
    return {
      faults: this.readings.flatMap(faultsOf),
      readable: this.readings.some(({ needs }) => needs.length > 0),
      left: this.readings.some((each) => faultsOf(each).length > 0) && this.news().length === 0,
      mending: this.isMending,
    };
  }

  hints(): Hint[] {
    const [fault] = this.isMending ? [] : this.news();
    if (!fault) return [];
    const offer = { button: 'Fix it', route: 'audio/mend', fields: {} };
    const text = `${fault.text} "sallen audio --mend" fixes that.`;
    const care = ['dry', 'loud', 'microphone'].includes(fault.kind) ? '' : ' Turn the amp down first.';
    return [{ text, offer: { ...offer, text: fault.text + care } }];
  }

  mend(): Promise<void> {
    return this.inTurn(async () => {
      await this.read(await this.list());
      for (const reading of this.readings) await this.change(reading, reading.needs);
      await this.read(await this.list());
      const [fault] = this.readings.flatMap(faultsOf);
      if (fault) throw new Failure(`${fault.text} It refused the change, or something else has set it back.`);
    });
  }

  leave(): Promise<void> {
    return this.inTurn(async () => {
      await this.read(await this.list());
      for (const each of this.readings) this.note(each, { left: faultsOf(each).map(nameOf) });
    });
  }

  /** The faults that the player has not chosen to leave. */
  private news(): MixerFault[] {
    return this.readings.flatMap((reading) => {
      const left = this.engine.seen.get(reading.device.id)?.left ?? [];
      return faultsOf(reading).filter((fault) => !left.includes(nameOf(fault)));
    });
  }

  private async list(): Promise<Device[]> {
    const { survey } = this.engine;
    return devicesOf(survey.server?.host === 'PipeWire' ? await refresh(survey) : survey);
  }

  /** A card need not play: a HAT whose routes are open may not even run its clock. */
  private async read(devices: Device[]): Promise<void> {
    const { engine } = this;
    if (devices !== this.listed?.devices)
      this.listed = { devices, opening: engine.opening, atMs: performance.now() };
    const choice = engine.choiceAmong(devices);
    this.readings = choice ? await readMixers(choice) : [];
  }

  private async look(): Promise<void> {
    const { listed, engine } = this;
    const isDue = this.news().length > 0 && performance.now() - (listed?.atMs ?? 0) > PIPEWIRE_MS;
    const isKept = listed?.opening && listed.opening === engine.opening && !isDue;
    if (isKept) await this.read(listed.devices);
    else await this.read(engine.opening ? await this.list() : devicesOf(engine.survey));
    const before = this.before;
    this.before = new Map(this.readings.map(({ device, controls }) => [device.id, JSON.stringify(controls)]));
    for (const reading of this.readings) {
      const { id, card } = reading.device;
      // udev runs alsactl on a card that has just come, so it must have stood still since the last look.
      if (card && before.get(id) === this.before.get(id)) await this.tend(reading, pluggingOf(card));
    }
    if (!isDeepStrictEqual(before, this.before) && this.isPedal) return;
    const texts = this.hints().map(({ text }) => text);
    for (const text of texts) if (!this.said.includes(text)) this.log.warn(text);
    this.said = texts;
  }

  private async tend(reading: Reading, plugged: string): Promise<void> {
    const { device, controls } = reading;
    if (!this.isPedal || device.host === 'PipeWire' || controls.length === 0) return this.note(reading, {});
    const { card, needs } = this.keeper.plan(reading, plugged, performance.now());
    this.engine.seen.set(card);
    await this.change(reading, needs, card.left);
  }

  private note({ device: { id } }: Reading, change: Partial<SeenCard>): void {
    const { seen } = this.engine;
    seen.set({ ...seen.get(id), id, ...change });
  }

  private async change(reading: Reading, needs: MixerNeed[], left?: string[]): Promise<void> {
    const unmet = needs.filter(isUnmet);
    if (unmet.length === 0) return;
    const { id, card } = reading.device;
    const controls = { ...this.engine.seen.get(id)?.controls };
    for (const { control, wanted } of unmet.filter((need) => reading.controls.includes(need.control)))
      controls[control.key] = {
        found: (controls[control.key] ?? { found: control.values }).found,
        kept: wanted,
      };
    this.note(reading, { controls, left, plugged: card && pluggingOf(card) });
    this.log.info(`Setting the mixer of "${id}": ${unmet.map(({ control }) => control.name).join(', ')}.`);
    this.isMending = true;
    await meet(needs).finally(() => (this.isMending = false));
    await this.read(await this.list());
  }
}
