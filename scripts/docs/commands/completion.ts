/** Tab completion for bash. */

import type * as Targets from '../../../src/control/mapping/target.js';
import type * as Factory from '../../../src/control/presets/factory.js';
import type * as Knobs from '../../../src/dsp/parameters/knobs.js';
import { importFromCheckout } from './built.js';
import { actionsOf, type Entry, flatten, type Outline } from './outline.js';

/** The words that may stand for a value, by its option, its command, or the name that the help gives it. */
export type Vocabulary = Partial<Record<string, string[]>>;

const FILE = /^(file|dir)$|\.\w+$/i;

export async function loadVocabulary(): Promise<Vocabulary> {
  const { KNOBS } = await importFromCheckout<typeof Knobs>('dist/dsp/parameters/knobs.js');
  const { OTHER_TARGETS } = await importFromCheckout<typeof Targets>('dist/control/mapping/target.js');
  const { FACTORY_PRESETS } = await importFromCheckout<typeof Factory>('dist/control/presets/factory.js');
  const knobs = KNOBS.map(({ name }) => name);
  const presets = FACTORY_PRESETS.map(({ name }) => name);
  return {
    'name=value': knobs.map((name) => `${name}=`),
    target: [...knobs, ...OTHER_TARGETS.filter((target) => !target.includes(':'))],
    '--preset': presets,
    'sallen preset': presets,
  };
}

/** The shell statement that says how to complete a value. */
function offer({ value = '', choices, flags }: Entry, vocabulary: Vocabulary, more: string[] = []): string {
  if (FILE.test(value)) return value === 'dir' ? 'paths=dirnames' : 'paths=default';
  const known = vocabulary[flags.at(-1) ?? value] ?? vocabulary[value] ?? [];
  return `words='${[...more, ...(choices.length > 0 ? choices : known)].join(' ')}'`;
}

function branch(command: Outline, vocabulary: Vocabulary): string {
  const flags = new Set([...command.options.flatMap((option) => option.flags), '--help']);
  const children = command.commands.map(({ name }) => name.slice(command.name.length + 1));
  const [first] = command.arguments;
  const words = [...children, ...actionsOf(command), ...(vocabulary[command.name] ?? [])];
  const rest = first ? offer(first, vocabulary, words) : `words='${words.join(' ')}'`;
  const values = command.options
    .filter(({ value }) => value !== undefined)
    .map((option) => `        ${option.flags.join(' | ')}) ${offer(option, vocabulary)} ;;\n`);
  return `    '${command.name}')
      case $previous in
${values.join('')}        *) if [[ $current == -* ]]; then words='${[...flags].join(' ')}'; else ${rest}; fi ;;
      esac ;;`;
}

export function bashCompletion(program: Outline, vocabulary: Vocabulary): string {
  const commands = flatten(program);
  const below = commands.slice(1).map(({ name }) => `'${name}'`);
  return `# Tab completion for sallen, made from its commands.

_sallen() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD - 1]}
  local command=sallen word words= paths=
  COMPREPLY=()
  # bash makes a word of each "=". After --flag= comes the flag's value, and after cutoff= nothing to offer.
  if [[ $current == = ]]; then
    [[ $previous == --* ]] || return 0
    current=
  elif [[ $previous == = ]]; then
    previous=\${COMP_WORDS[COMP_CWORD - 2]}
    [[ $previous == --* ]] || return 0
  fi
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case "$command $word" in
      ${below.join(' | ')}) command+=" $word" ;;
    esac
  done
  case $command in
${commands.map((command) => branch(command, vocabulary)).join('\n')}
  esac
  if [[ $paths ]]; then
    compopt -o "$paths"
  else
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    [[ \${COMPREPLY[0]-} != *= ]] || compopt -o nospace
  fi
}
complete -F _sallen sallen
`;
}
