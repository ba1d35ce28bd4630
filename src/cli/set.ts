import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import { describeRange } from '../base/quantity.js';
import { parseAssignment, parseKnob } from '../control/pedal/values.js';
import type { Status } from '../control/pedal/status.js';
import { findKnob, KNOBS, type Knob } from '../dsp/parameters/knobs.js';
import { PARAMETERS, type ParameterValues } from '../dsp/parameters/table.js';
import { formatValue } from '../dsp/parameters/scale.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { columns, show } from './terminal.js';

/** Reads "cutoff=800", "cutoff 800 q 4", "cutoff = 800" and "cutoff=800 Hz", which the shell has split up. */
function parseWords(words: string[]): Partial<ParameterValues> {
  const option = words.find((word) => /^--?[a-z]/i.test(word));
  if (option) throw new UsageError(`There is no option ${option}. Add --help to see the usage.`);
  const text = words.join(' ').trim();
  if (!text.includes('=') && words.length === 1) parseKnob(text);
  const named = (word: string, index: number): boolean =>
    index < words.length - 1 && (index === 0 || findKnob(word) !== undefined);
  const spelled = text.includes('=')
    ? text
    : words.map((word, at) => (named(word, at) ? `${word}=` : word)).join(' ');
  const assignments = spelled.split(/\s+(?=[^\s=]+\s*=)/).map(parseAssignment);
  return Object.assign({}, ...assignments) as Partial<ParameterValues>;
}

function describeKnob(knob: Knob): string[] {
  const { name, choices, label } = knob.parameter;
  const meaning = knob.name === name ? label : `${name}, by its symbol`;
  return [`  ${knob.name}`, meaning, choices?.join(', ') ?? describeRange(knob)];
}

const HELP = `
Examples:
  sallen set cutoff=1.2k q=8
  sallen set level -6dB
  sallen set bypass=on

Parameters:
${columns(KNOBS.map(describeKnob)).join('\n')}`;

export function register(program: Command): void {
  addClientOptions(program.command('set'))
    .summary("turn the running daemon's knobs")
    .description("Turn the running daemon's knobs, all in one change. Values may carry units.")
    .argument('<name=value...>', 'a parameter and its new value')
    // Otherwise -6dB would pass for an option.
    .allowUnknownOption()
    .addHelpText('after', HELP)
    .action(async (words: string[], flags: ClientFlags) => {
      const values = parseWords(words);
      const answer = await callDaemon<Pick<Status, 'parameters' | 'inert'>>(flags, 'parameters', values);
      const lines = PARAMETERS.filter(({ name }) => name in values).map((parameter) => {
        const { name } = parameter;
        const unheard = answer.inert[name] ? `, but ${answer.inert[name]}` : '';
        return `${name} = ${formatValue(parameter, answer.parameters[name])}${unheard}`;
      });
      show(flags, answer, lines);
    });
}
