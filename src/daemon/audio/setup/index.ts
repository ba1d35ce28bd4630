/** Changes the audio settings while the daemon runs, and keeps the choice as a section of the saved state. */

import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../../../base/errors.js';
import { takeTurns } from '../../../base/in-turn.js';
import { Listeners } from '../../../base/listeners.js';
import type { Log } from '../../../base/log.js';
import { plainly, type Trouble } from '../../../base/trouble.js';
import type { Hint } from '../../../control/pedal/audio-status.js';
import type { AudioSetup, AudioSetupView } from '../../../control/pedal/setup-status.js';
import type { PortableSection } from '../../state/section.js';
import { route } from '../device/attempt.js';
import { chooseDevices, type Known, namesNoDevice, tryChoosing } from '../device/choose.js';
import type { Device } from '../device/devices.js';
import { recall } from '../device/remembered.js';
import type { Opening } from '../device/stream.js';
import { devicesOf, refresh } from '../device/survey.js';
import { describeTuning, fixesBuffer } from '../device/tuning.js';
import type { Engine } from '../engine.js';
import type { Mixer } from '../mixer/index.js';
import { type AudioSettings, DEFAULTS } from '../settings.js';
import {
  amend,
  AUTO,
  DEVICE_SETTINGS,
  type Layers,
  type PanelChoice,
  readChoice,
  SECTION,
  SETTING_NAMES,
  settingsOf,
  statusOf,
  withoutGaps,
} from './choice.js';
import { offerBuffers, offerDevices } from './view.js';

/** For a choice and for the way back, each. */
const PATIENCE_MS = 15_000;
/** Many phones may ask at once, and under PipeWire each list starts a program. */
const LIST_KEPT_MS = 500;

interface Intent {
  /** It is about devices, so it ends the wait for one that has gone. */
  anew: boolean;
  /** It is taken back even if nothing played before. Other choices then have nothing to go back to, and are kept. */
  mustPlay: boolean;
}

export class Setup implements AudioSetup, PortableSection {
  readonly key = SECTION;
  private choice: PanelChoice = {};
  /** It holds for as long as the stream that played on, or the silence, does. */
  private refusal: { failure: Failure; opening: Opening | undefined } | undefined;
  private readonly inTurn = takeTurns();
  private listing: Promise<Device[]> | undefined;
  private readonly listeners = new Listeners();

  constructor(
    private readonly engine: Engine,
    private readonly mixer: Mixer,
    private readonly layers: Layers,
    private readonly log: Log,
  ) {}

  /** Tells the engine what to open first. Call it once the saved state is restored. */
  begin(): void {
    void this.open(this.choice, this.engine.known);
  }

  async view(): Promise<AudioSetupView> {
    this.listing ??= this.devices().finally(() =>
      setTimeout(() => (this.listing = undefined), LIST_KEPT_MS).unref(),
    );
    const devices = await this.listing;
    const mixer = await this.mixer.view(devices);
    const { opening, monitor, memory } = this.engine;
    const inForce = settingsOf(this.layers, this.choice);
    const entries = SETTING_NAMES.map((name) => [name, statusOf(name, this.layers, this.choice)]);
    const settings = Object.fromEntries(entries) as AudioSetupView['settings'];
    if (opening?.info.host === 'JACK') settings.frames.note = 'JACK keeps its own buffer.';
    else if (opening && !fixesBuffer(inForce) && recall(memory.cards, opening.pair))
      settings.frames.note = `sallen settled on ${describeTuning(opening.tuning, opening.info.host === 'ALSA')}.`;
    if (this.refusal?.opening !== opening) this.refusal = undefined;
    return {
      devices: offerDevices(devices, opening),
      settings,
      buffers: offerBuffers(opening, inForce.periods),
      failure: this.refusal?.failure.message ?? null,
      trouble: this.refusal?.failure.trouble ?? null,
      mixer,
      audio: monitor.status(),
    };
  }

  async choose(fields: Record<string, unknown>): Promise<void> {
    const change = readChoice(fields);
    const devices = DEVICE_SETTINGS.filter((name) => name in change).map((name) => change[name]);
    const intent = { anew: devices.length > 0, mustPlay: devices.some((value) => (value ?? AUTO) !== AUTO) };
    const failure = await this.inTurn(async () => this.attempt(await this.keepingInput(change), intent));
    if (failure) throw failure;
  }

  async setMixer(what: 'mend' | 'leave'): Promise<void> {
    await this.mixer[what]();
    this.listing = undefined;
  }

  hints(): Hint[] {
    return this.mixer.hints();
  }

  async reset(): Promise<void> {
    await this.inTurn(async () => {
      const { opening, memory } = this.engine;
      const known = opening && this.knownAfter({});
      const stays = opening && this.isInForce({}) && !recall(memory.cards, opening.pair);
      memory.forget();
      this.keep({});
      if (!stays) await this.open(this.choice, known);
    });
  }

  restore(value: unknown): void {
    this.choice = withoutGaps(readChoice(value));
  }

  snapshot(): PanelChoice | undefined {
    return Object.keys(this.choice).length > 0 ? this.choice : undefined;
  }

  /** The other pedal does not have this one's configuration file. */
  portable(): PanelChoice | undefined {
    const settings = { ...settingsOf({ flags: {}, file: this.layers.file }, this.choice), ...this.choice };
    return Object.keys(settings).length > 0 ? settings : undefined;
  }

  prepare(value: unknown, isOwn: boolean): () => Promise<string[]> {
    const given = withoutGaps(readChoice(value ?? {}));
    const fromFile = settingsOf({ flags: {}, file: this.layers.file }, {});
    const sameDevices = DEVICE_SETTINGS.every((name) => given[name] === fromFile[name]);
    const own = SETTING_NAMES.filter((name) =>
      DEVICE_SETTINGS.includes(name) ? !sameDevices : given[name] !== fromFile[name],
    );
    const choice = withoutGaps(Object.fromEntries(own.map((name) => [name, given[name]])));
    return async () => {
      // Another pedal's device is taken only if it plays, or this one would wait for it at every start.
      const [now, next] = [this.choice, choice].map((each) => settingsOf(this.layers, each));
      const isOther = DEVICE_SETTINGS.some((name) => next[name] !== undefined && next[name] !== now[name]);
      const failure = await this.inTurn(() =>
        this.attempt(choice, { anew: true, mustPlay: isOther && !isOwn }),
      );
      return failure ? [`The backup's audio settings were not taken. ${failure.message}`] : [];
    };
  }

  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  private async devices(): Promise<Device[]> {
    return devicesOf(await refresh(this.engine.survey));
  }

  /** An output would bring its own input with it, and the instrument is not plugged in there. */
  private async keepingInput(change: PanelChoice): Promise<PanelChoice> {
    const choice = amend(this.choice, change);
    const { opening, seen } = this.engine;
    const isOnlyOutput = DEVICE_SETTINGS.filter((name) => name in change).join() === 'outputDevice';
    if (!isOnlyOutput || !opening?.pair.input || opening.provisional) return choice;
    const { host, input: inputDevice } = opening.pair;
    const { input } =
      tryChoosing(await this.devices(), settingsOf(this.layers, choice), { seen: seen.ids }) ?? {};
    return input?.host === host && input.id !== inputDevice ? { ...choice, inputDevice } : choice;
  }

  private keep(choice: PanelChoice): void {
    this.choice = choice;
    this.refusal = undefined;
    this.listeners.tell();
  }

  private isInForce(choice: PanelChoice): boolean {
    return isDeepStrictEqual(settingsOf(this.layers, choice), settingsOf(this.layers, this.choice));
  }

  /** The devices that have played stay, unless the choice is about devices. */
  private knownAfter(choice: PanelChoice): Known | undefined {
    const [before, after] = [this.choice, choice].map((each) => settingsOf(this.layers, each));
    return DEVICE_SETTINGS.every((name) => before[name] === after[name]) ? this.engine.known : undefined;
  }

  private open(choice: PanelChoice, known: Known | undefined): Promise<Trouble | undefined> {
    const settings = settingsOf(this.layers, choice);
    const isChosen = DEVICE_SETTINGS.some((name) => statusOf(name, this.layers, choice).source === 'panel');
    this.engine.advice =
      isChosen && choice === this.choice && !namesNoDevice(settings)
        ? ' The device was chosen on the panel or with "sallen audio". Choose another there.'
        : '';
    const late = sleep(PATIENCE_MS, plainly('It did not start to play in time.'), { ref: false });
    return Promise.race([this.engine.open(settings, known), late]);
  }

  /** What can be told without opening anything does not interrupt the sound. */
  private async objectionTo(settings: AudioSettings, known: Known | undefined): Promise<Trouble | undefined> {
    try {
      const choice = chooseDevices(await this.devices(), settings, {
        known,
        seen: this.engine.seen.ids,
        outputOnly: this.engine.outputOnly,
      });
      // Only ALSA's probe can count the inputs of a card that is not USB.
      if (choice.input?.host !== 'ALSA' || choice.input.kind === 'usb')
        route(choice, DEFAULTS.rate, settings);
      return undefined;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return error.trouble;
    }
  }

  /** Returns why the choice was taken back, if it was. */
  private async attempt(choice: PanelChoice, { anew, mustPlay }: Intent): Promise<Failure | undefined> {
    const { engine, layers } = this;
    const settings = settingsOf(layers, choice);
    const [wasPlaying, knownBefore] = [engine.opening !== undefined, engine.known];
    const known = anew && !wasPlaying ? undefined : this.knownAfter(choice);
    if (this.isInForce(choice) && (wasPlaying || !anew)) {
      this.keep(choice);
      return undefined;
    }
    if (!wasPlaying && !mustPlay) {
      this.keep(choice);
      await this.open(choice, known);
      return undefined;
    }

    const objection = wasPlaying ? await this.objectionTo(settings, known) : undefined;
    const reason = objection ?? (await this.open(choice, known));
    if (reason === undefined) {
      this.keep(choice);
      return undefined;
    }
    if (!objection) await this.open(this.choice, knownBefore);
    const output = engine.opening?.info.outputDevice;
    const failure = new Failure(reason);
    failure.message += output ? ` "${output}" plays as before.` : ' The choice was taken back.';
    this.refusal = { failure, opening: engine.opening };
    this.log.warn(failure.message);
    return failure;
  }
}
