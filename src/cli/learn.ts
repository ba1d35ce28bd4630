import { Option, type Command } from 'commander';
import { UsageError } from '../base/errors.js';
import { needOf } from '../control/mapping/learn/need.js';
import type { Learned } from '../control/mapping/mapper.js';
import { isGuarded, OTHER_TARGETS, parseHold, parseTarget } from '../control/mapping/target.js';
import { parseQuantity } from '../base/quantity.js';
import { LEARN_TIMEOUT } from '../control/web/routes/mappings.js';
import type { DescribedMapping } from '../control/pedal/status.js';
import { addClientOptions, callDaemon, fetchStatus, type ClientFlags } from './client.js';
import { printable, show } from './terminal.js';

interface LearnFlags extends ClientFlags {
  list?: boolean;
  forget?: boolean;
  add?: boolean;
  hold?: boolean;
  timeout: number;
}

const HELP = `
A target is a parameter (see \`sallen set --help\`), or one of these:
  ${OTHER_TARGETS.join(', ')}

Examples:
  sallen learn cutoff            then sweep the pedal from heel to toe and back
  sallen learn q --add           the same pedal moves resonance too
  sallen learn preset.next       then press the footswitch twice
  sallen learn tuner --hold      then hold it down: a long press is its second job
  sallen learn --list
  sallen learn --forget cutoff
  sallen learn --forget all`;

function describeAll(mappings: DescribedMapping[], prefix: string, none: string): string[] {
  return mappings.length > 0 ? mappings.map(({ description }) => prefix + description) : [none];
}

async function list(flags: LearnFlags): Promise<void> {
  const learned = (await fetchStatus(flags)).mappings.filter(({ source }) => source === 'learned');
  show(flags, learned, describeAll(learned, '', 'Nothing has been learned. Try: sallen learn cutoff'));
}

async function forget(target: string, flags: LearnFlags): Promise<void> {
  const answer = await callDaemon<{ forgotten: DescribedMapping[] }>(flags, 'forget', { target });
  show(flags, answer, describeAll(answer.forgotten, 'Forgot ', 'There was nothing to forget.'));
}

async function learn(given: string, flags: LearnFlags): Promise<void> {
  const { timeout, add, hold } = flags;
  const target = hold ? parseHold(given) : parseTarget(given);
  const fields = { target, timeout, add, hold };
  const learning = callDaemon<DescribedMapping & Learned>(flags, 'mappings/learn', fields, 1000 * timeout);
  // Nobody should be asked to move a control until there is a daemon listening for it.
  await Promise.race([learning, fetchStatus(flags)]);
  const { prompt } = needOf(target, hold === true || isGuarded(target));
  process.stderr.write(`${printable(prompt)} Ctrl-C cancels.\n`);
  const mapping = await learning;
  show(flags, mapping, [`Learned ${mapping.description}`, mapping.understood]);
}

export function register(program: Command): void {
  const command = program
    .command('learn')
    .summary('bind a pedal, knob or switch to a parameter or an action')
    .description(
      'Bind the MIDI control, OSC control or key that answers the prompt. It is remembered, with its travel.',
    )
    .argument('[target]', 'what the control should move')
    .option('--add', 'keep what this control moves already')
    .option('--hold', 'bind a long press, and keep the short one')
    .option('--timeout <seconds>', 'how long to wait', (given) => parseQuantity(LEARN_TIMEOUT, given), 30)
    .addOption(new Option('--list', 'list what has been learned').conflicts(['forget', 'add', 'hold']))
    .addOption(
      new Option('--forget', 'forget what was learned for the target, or for "all"').conflicts([
        'add',
        'hold',
      ]),
    );
  addClientOptions(command)
    .addHelpText('after', HELP)
    .action(async (target: string | undefined, flags: LearnFlags) => {
      if (flags.forget) {
        if (target === undefined)
          throw new UsageError('Say what to forget: a target such as cutoff, or all.');
        return forget(target, flags);
      }
      return flags.list || target === undefined || target === 'list' ? list(flags) : learn(target, flags);
    });
}
