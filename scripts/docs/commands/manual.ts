/** The manual page, sallen(1), in roff. */

import { type Entry, flatten, type Outline, sentence } from './outline.js';

const FILES = {
  '/etc/sallen/sallen.toml': "The configuration of the system's service.",
  '~/.config/sallen/sallen.toml':
    'Your own configuration. If it exists, it is read in place of the one above.',
  '/var/lib/sallen': "The knobs, presets and learned mappings of the system's service.",
  '~/.local/state/sallen': 'The same, for a pedal that you run yourself.',
  '/usr/share/doc/sallen': 'The whole manual.',
};
const EXIT_STATUS = {
  0: 'Success.',
  1: 'The command failed.',
  2: 'A mistake in the command line or in the configuration.',
};

/** Without this, roff takes some lines for requests, and prints hyphens and quotes that a shell refuses. */
function escaped(text: string): string {
  const glyphs: Record<string, string> = {
    '\\': '\\e',
    '-': '\\-',
    "'": '\\(aq',
    '`': '\\(ga',
    '~': '\\(ti',
  };
  return text
    .replace(/[\\\-'`~]/g, (character) => glyphs[character])
    .replace(/[^\n -~]/gu, (character) => {
      return `\\[u${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`;
    })
    .replace(/^\./gm, '\\&.');
}

function prose(text: string): string {
  return text
    .split('`')
    .map((part, index) => (index % 2 ? `\\fB${escaped(part)}\\fR` : escaped(part)))
    .join('');
}

function item(term: string, meaning: string): string[] {
  return ['.TP', `\\fB${escaped(term)}\\fR`, prose(meaning)];
}

function entries(list: Entry[]): string[] {
  return list.filter(({ meaning }) => meaning).flatMap(({ term, meaning }) => item(term, meaning));
}

/** Indented lines are examples or columns, and stay as they are. The rest is filled. */
function notes(text: string): string[] {
  const runs = text.match(/(^ .*\n?)+|(^\S.*\n?)+/gm) ?? [];
  return runs.flatMap((run) =>
    run.startsWith(' ') ? ['.nf', escaped(run.trimEnd()), '.fi'] : ['.PP', prose(run.trimEnd())],
  );
}

function section(command: Outline): string[] {
  return [
    `.SS "${escaped(command.usage)}"`,
    prose(sentence(command.description)),
    ...entries([...command.arguments, ...command.options]),
    ...notes(command.notes),
  ];
}

export function manualPage(program: Outline, version: string, date: Date): string {
  const table = (rows: object): string[] =>
    Object.entries(rows).flatMap(([term, meaning]) => item(term, String(meaning)));
  return `${[
    `.TH SALLEN 1 ${date.toISOString().slice(0, 10)} "sallen ${version}" "User Commands"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    `sallen \\- ${prose(program.description.replace(/^A/, 'a'))}`,
    '.SH SYNOPSIS',
    `\\fB${escaped(program.usage)}\\fR`,
    '.SH DESCRIPTION',
    prose('`sallen run` is the pedal. Most other commands talk to a pedal that is running.'),
    ...program.commands.flatMap(({ name, summary }) => item(name, sentence(summary))),
    ...notes(program.notes),
    '.SH OPTIONS',
    ...entries(program.options),
    '.SH COMMANDS',
    ...program.commands.flatMap(flatten).flatMap(section),
    '.SH "EXIT STATUS"',
    ...table(EXIT_STATUS),
    '.SH FILES',
    ...table(FILES),
  ].join('\n')}\n`;
}
