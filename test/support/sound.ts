import { parseSetting } from '../../src/control/pedal/values.js';
import { SLOT } from '../../src/dsp/parameters/targets.js';
import { PARAMETER } from '../../src/dsp/parameters/table.js';
import type { Slots } from './probe.js';

/** Reads "response=vowel q=4". The slots that are no parameters, such as note, take numbers. */
export function sound(settings: string): Slots {
  const read = ([name, value]: string[]) =>
    name in SLOT && !(name in PARAMETER) ? { [name]: Number(value) } : parseSetting(name, value);
  return Object.assign({}, ...(settings.match(/\S+/g) ?? []).map((each) => read(each.split('='))));
}

/** The first slot, as "lfo>level=0.5". */
export function slot(patch: string, number = 1): string {
  const [source, target, amount] = patch.split(/[>=]/);
  return `mod${number}.source=${source} mod${number}.target=${target} mod${number}.amount=${amount}`;
}
