/** Commands, flags and arguments, as --help lists them. Their descriptions are not held. */

import { createUser, type User } from '../build.js';
import { keyed, type JsonObject } from '../compare.js';

/** Stands for "any number" where a command takes a list. */
const MANY_ARGUMENTS = 4;

/** The left column of one section of the help. */
function termsOf(help: string, title: string): string[] {
  const section = help.split('\n\n').find((part) => part.startsWith(`${title}:\n`)) ?? '';
  return [...section.matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm)].map(([, term]) => term);
}

/** Each way to write a flag. One whose value is optional has two. */
function spellingsOf(term: string): string[] {
  const endings = term.includes('<') ? [' VALUE'] : term.includes('[') ? ['', ' VALUE'] : [''];
  const names = term.replace(/ [<[].*/, '').split(', ');
  return names.flatMap((name) => endings.map((ending) => name + ending));
}

function argumentCounts(words: string[]): number[] {
  const least = words.filter((word) => word.startsWith('<')).length;
  const most = words.some((word) => word.includes('...')) ? MANY_ARGUMENTS : words.length;
  return Array.from({ length: most - least + 1 }, (_, index) => least + index);
}

async function describeCommand(user: User, path: string[], takes: string[]): Promise<JsonObject> {
  const { stdout: help } = await user.cli(...path, '--help');
  const described: JsonObject = {
    [['sallen', ...path].join(' ')]: {
      flags: keyed(termsOf(help, 'Options').flatMap(spellingsOf), (spelling) => [spelling, true]),
      argumentCounts: keyed(argumentCounts(takes), (count) => [count, true]),
    },
  };
  const commands = termsOf(help, 'Commands').filter((term) => !term.startsWith('help'));
  const below = commands.map((term) => {
    const [names, ...words] = term.split(' ').filter((word) => word !== '[options]');
    return names.split('|').map((name) => describeCommand(user, [...path, name], words));
  });
  return Object.assign(described, ...(await Promise.all(below.flat())));
}

export function probeCommands(root: string): Promise<JsonObject> {
  return describeCommand(createUser(root), [], []);
}
