/** Footswitches on the kernel's input layer, and LEDs. The picked devices are a Section of the state. */

import { UsageError } from '../../base/errors.js';
import { Listeners } from '../../base/listeners.js';
import { explain } from '../../base/trouble.js';
import type { Pedal } from '../pedal/index.js';
import type { KeyPicker, KeysView } from '../pedal/keys-status.js';
import { KeyChoice, isKeyMapping, MAX_PICKS, PICKS_KEY, readPicks } from './choice.js';
import { Inputs } from './inputs.js';
import { Lights } from './lights.js';
import type { InputCalls } from './reader.js';
import type { KeysSettings, LedSettings } from './settings.js';
import { INPUT_ROOT, listInputs, type InputNode } from './sysfs.js';
import { describeDevices, findName, namesOf } from './view.js';

/** How often it looks for devices that were plugged in. */
const LOOK_MS = 500;

export class Keys implements KeyPicker {
  readonly key = PICKS_KEY;
  private picked: string[] = [];
  /** Undefined before the first `configure` and after `close`, and then nothing is opened. */
  private settings: KeysSettings | undefined;
  private choice = new KeyChoice([], [], []);
  /** The chosen ones that were plugged in at the last look. */
  private nodes: InputNode[] = [];
  private readonly inputs: Inputs;
  private readonly lights: Lights;
  private readonly listeners = new Listeners();
  private readonly timer: NodeJS.Timeout;
  private readonly unsubscribe: () => void;

  constructor(
    private readonly pedal: Pick<Pedal, 'mapper' | 'store' | 'log'>,
    calls: InputCalls,
    private readonly root = INPUT_ROOT,
  ) {
    this.inputs = new Inputs(pedal.mapper, calls, pedal.log);
    this.lights = new Lights(pedal.store, pedal.log, root);
    this.unsubscribe = pedal.mapper.onChange(() => this.choose());
    this.timer = setInterval(() => {
      this.look();
      this.lights.refresh();
    }, LOOK_MS).unref();
  }

  configure({ keys, led }: { keys: KeysSettings; led: LedSettings }): void {
    this.settings = keys;
    this.lights.configure(led);
    this.choose();
  }

  view(): KeysView {
    this.look();
    return { ...this.status(), devices: describeDevices(listInputs(this.root), this.choice, this.inputs) };
  }

  status(): KeysView {
    const devices = describeDevices(this.nodes, this.choice, this.inputs);
    const troubles = [
      ...devices.map(({ trouble }) => trouble),
      this.choice.problem,
      ...this.lights.problems,
    ].filter((each) => each !== undefined);
    return { devices, problems: troubles.map(explain), troubles };
  }

  pick(given: string): void {
    const name = findName(given, [...new Set([...namesOf(listInputs(this.root)), ...this.picked])]);
    if (name === undefined) throw new UsageError({ cause: 'no-keys', name: given });
    const picked = [...new Set([...this.picked, name])];
    if (picked.length > MAX_PICKS)
      throw new UsageError(`${MAX_PICKS} devices are picked already. Drop one first.`);
    this.setPicked(picked);
  }

  /** What was learned from the device goes too, since a mapping that names it would keep it open. */
  drop(given: string): void {
    const { mapper } = this.pedal;
    const learnedFrom = mapper.learned().flatMap((each) => (isKeyMapping(each) && each.device) || []);
    const name = findName(given, [...new Set([...this.picked, ...learnedFrom])]);
    if (name === undefined) {
      throw new UsageError(
        `No picked device has "${given}" in its name. If the configuration file names it, remove it there.`,
      );
    }
    const rest = mapper.learned().filter((each) => !isKeyMapping(each) || each.device !== name);
    if (learnedFrom.includes(name)) mapper.change(`forgetting the keys of "${name}"`, rest, true);
    this.setPicked(this.picked.filter((each) => each !== name));
  }

  restore(value: unknown): void {
    this.setPicked(readPicks(value));
  }

  prepare(value: unknown): () => string[] {
    const picked = readPicks(value);
    return () => {
      const added = picked.filter((name) => !this.picked.includes(name));
      this.setPicked(picked);
      return added.map((name) => `The backup has picked "${name}" as a footswitch.`);
    };
  }

  snapshot(): { picked: string[] } | undefined {
    return this.picked.length > 0 ? { picked: this.picked } : undefined;
  }

  onChange(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    this.unsubscribe();
    this.settings = undefined;
    this.look();
    return this.lights.close();
  }

  private setPicked(picked: string[]): void {
    this.picked = picked;
    this.choose();
    this.listeners.tell();
  }

  private choose(): void {
    const mappings = this.pedal.mapper.bindings().map(({ mapping }) => mapping);
    this.choice = new KeyChoice(this.picked, this.settings?.devices ?? [], mappings);
    this.look();
  }

  private look(): void {
    const { choice, settings } = this;
    const present = settings && choice.names.length > 0 ? listInputs(this.root) : [];
    this.nodes = present.filter(({ name }) => choice.reasonFor(name) !== null);
    this.inputs.keep(this.nodes, settings?.grab);
  }
}
