/** docs/reference/commands.md, from the commands themselves. */

import { format } from 'prettier';
import {
  actionsOf,
  capitalised,
  flatten,
  loadProgram,
  type Outline,
  outlineOf,
  sentence,
} from './outline.js';
import { jsonShapes, type Shape } from './shapes.js';

const STYLE = { parser: 'typescript', printWidth: 100, singleQuote: true } as const;

const cell = (text: string): string => text.replaceAll('|', '\\|');
const fenced = (language: string, text: string): string => `\`\`\`${language}\n${text}\n\`\`\``;

function table(heads: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  return [heads, heads.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');
}

/** The type alone, laid out. As `text`, since it is no whole statement. */
async function typeBlock(type: string): Promise<string> {
  const statement = await format(`type T = ${type}`, STYLE);
  return fenced('text', statement.replace(/^type T =[ \n]/, '').replace(/;\n$/, ''));
}

/** `explained` holds the flags that the page has explained so far. Those are only named again. */
function section(command: Outline, explained: Set<string>): string[] {
  const again = command.options.filter(({ term, meaning }) => explained.has(term + meaning));
  const rows = [...command.arguments, ...command.options.filter((each) => !again.includes(each))]
    .filter(({ meaning }) => meaning)
    .map(({ term, meaning }) => [`\`${term}\``, meaning]);
  for (const { term, meaning } of command.options) if (meaning) explained.add(term + meaning);
  return [
    `${'#'.repeat(command.name.split(' ').length)} ${command.name}`,
    sentence(command.description),
    fenced('text', command.usage),
    table(['Argument', 'Meaning'], rows),
    again.length > 0 ? `As above: ${again.map(({ flags }) => `\`${flags.at(-1)}\``).join(', ')}.` : '',
    command.notes && fenced('text', command.notes),
  ];
}

/** A function that is named after a word of the command, such as `list`, prints the answer to that word. */
async function answers(command: Outline, shapes: Shape[], shared: string[]): Promise<string[]> {
  const all = flatten(command);
  if (!all.some(({ options }) => options.some(({ flags }) => flags.includes('--json')))) return [];
  if (shapes.length === 0) throw new Error(`${command.name} has --json, but does not print through show().`);
  const words = all.flatMap((each) => [
    ...each.name.split(' ').slice(2),
    ...each.options.flatMap(({ flags }) => flags),
    ...actionsOf(each),
  ]);
  const labelled = shapes.map(({ printer, type }) => {
    const word = shapes.length > 1 ? words.find((each) => each.replace(/^--/, '') === printer) : undefined;
    return { word, type };
  });
  const blocks: string[] = [];
  for (const [index, { type }] of labelled.filter(({ word }) => !word).entries())
    blocks.push(index === 0 ? 'With `--json` it prints:' : 'or:', await typeBlock(type));
  for (const { word, type } of labelled.filter(({ word }) => word))
    blocks.push(`With \`--json\`, \`${word}\` prints:`, await typeBlock(type));
  const used = shared.filter((name) => shapes.some(({ type }) => new RegExp(`\\b${name}\\b`).test(type)));
  const links = used.map((name) => `[${name}](#${name.toLowerCase()})`);
  return links.length > 0 ? [...blocks, `See ${links.join(', ')}.`] : blocks;
}

export async function commandsPage(): Promise<string> {
  const { COMMANDS, createProgram } = await loadProgram();
  const shapes = jsonShapes(COMMANDS);
  const shared = [...shapes.shared.keys()].sort();
  const index: string[][] = [];
  const sections: string[] = [];
  const explained = new Set<string>();
  for (const file of COMMANDS) {
    for (const command of outlineOf(await createProgram([file])).commands) {
      index.push([`[\`${command.name}\`](#${command.name.replace(' ', '-')})`, capitalised(command.summary)]);
      sections.push(...flatten(command).flatMap((each) => section(each, explained)));
      sections.push(...(await answers(command, shapes.answers.get(file) ?? [], shared)));
    }
  }
  for (const [position, name] of shared.entries()) {
    if (position === 0) sections.push('## Shared JSON shapes', 'Several answers above use these names.');
    sections.push(`### ${name}`, await typeBlock(shapes.shared.get(name) ?? ''));
  }

  const page = `<!-- \`npm run docs\` writes this page from src/cli and scripts/docs/commands. -->

# Commands

\`sallen run\` is the pedal. Most other commands talk to a pedal that is running. \`sallen COMMAND --help\` shows
the same text as this page, and \`sallen --version\` shows the version.

${table(['Command', 'What it does'], index)}

The exit status is 0 after success, 1 after a failure, and 2 after a mistake in the command line or in the
configuration.

\`--json\` is for scripts. This page shows each answer as a TypeScript type: \`?\` marks a field that may be absent,
\`|\` means "or", and \`[]\` marks a list. Later versions may add fields.

${sections.join('\n\n')}
`;
  return format(page, { parser: 'markdown' });
}
