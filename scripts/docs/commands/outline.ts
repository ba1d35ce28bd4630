/** The commander program as plain data, from which the reference, the manual page and the completion are made. */

import type { Command } from 'commander';
import type * as Program from '../../../src/cli/program.js';
import { importFromCheckout } from './built.js';

/** An argument or an option. */
export interface Entry {
  /** As the help shows it: `<in.wav>` or `--rate <hz>`. */
  term: string;
  meaning: string;
  /** How an option is spelled. Empty for an argument. */
  flags: string[];
  /** What the help calls the value, without its brackets. Undefined for an option that takes none. */
  value: string | undefined;
  choices: string[];
}

export interface Outline {
  /** Such as `sallen service install`. */
  name: string;
  usage: string;
  summary: string;
  description: string;
  arguments: Entry[];
  options: Entry[];
  /** What the help prints after the options, such as examples. */
  notes: string;
  commands: Outline[];
}

export function loadProgram(): Promise<typeof Program> {
  return importFromCheckout('dist/cli/program.js');
}

/** The command and all that are below it, each before its own. */
export function flatten(outline: Outline): Outline[] {
  return [outline, ...outline.commands.flatMap(flatten)];
}

/** The words that the help lists under "Actions:", for a command that reads its words itself. */
export function actionsOf({ notes }: Outline): string[] {
  const list = /^Actions:\n((?: .*\n?)+)/m.exec(notes)?.[1] ?? '';
  return (list.match(/(?<=^ {2})[a-z]+(, [a-z]+)*/gm) ?? []).flatMap((words) => words.split(', '));
}

export function capitalised(text: string): string {
  return text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

export function sentence(text: string): string {
  return capitalised(text).replace(/(?<![.:])$/, '.');
}

/** commander gives out added help text only by printing it. */
function notesOf(command: Command): string {
  let printed = '';
  command.configureOutput({ writeOut: (text) => (printed += text) }).outputHelp();
  return printed.replace(command.helpInformation(), '').replace(/^\n+|\s+$/g, '');
}

export function outlineOf(command: Command, above?: string): Outline {
  const help = command.createHelp();
  const name = above ? `${above} ${command.name()}` : command.name();
  const options = help.visibleOptions(command).filter(({ long }) => !above || long !== '--help');
  return {
    name,
    usage: `${name} ${command.usage()}`,
    summary: command.summary() || command.description(),
    description: command.description(),
    arguments: command.registeredArguments.map((argument) => {
      const value = argument.name();
      const shown = argument.variadic ? `${value}...` : value;
      const term = argument.required ? `<${shown}>` : `[${shown}]`;
      const choices = argument.argChoices ?? [];
      return { term, meaning: help.argumentDescription(argument), flags: [], value, choices };
    }),
    options: options.map((option) => ({
      term: option.flags,
      meaning: help.optionDescription(option),
      flags: [option.short, option.long].filter((flag) => flag !== undefined),
      value: /[<[](.+?)(\.\.\.)?[>\]]$/.exec(option.flags)?.[1],
      choices: option.argChoices ?? [],
    })),
    notes: notesOf(command),
    // The list has commander's own `help` too, which is no child.
    commands: help
      .visibleCommands(command)
      .filter((child) => command.commands.includes(child))
      .map((child) => outlineOf(child, name)),
  };
}
