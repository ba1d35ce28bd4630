import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Failure } from '../../base/errors.js';

/** Where this very sallen is. A unit names it in full, since systemd has neither our PATH nor nvm's. */
export interface Program {
  node: string;
  /** The folder of package.json. */
  root: string;
}

export const THIS_PROGRAM: Program = {
  node: process.execPath,
  root: dirname(fileURLToPath(new URL('../../../package.json', import.meta.url))),
};

/** The Debian package has its units in /usr/lib, so there are none to write. */
export const IS_PACKAGED = THIS_PROGRAM.root === '/usr/lib/sallen';

/** The files of systemd/ that give the system units their rights, and the place of each in /etc or /usr/lib. */
export const RIGHTS = new Map([
  ['sallen-shutdown.socket', 'systemd/system/sallen-shutdown.socket'],
  ['sallen-shutdown@.service', 'systemd/system/sallen-shutdown@.service'],
  ['sallen-bluetooth.socket', 'systemd/system/sallen-bluetooth.socket'],
  ['sallen-bluetooth@.service', 'systemd/system/sallen-bluetooth@.service'],
  ['sysusers.conf', 'sysusers.d/sallen.conf'],
  ['leds.rules', 'udev/rules.d/90-sallen-leds.rules'],
]);

/** What ProtectHome= and PrivateTmp= hide from the system unit. */
const HIDDEN = /^\/(home|root|run\/user|tmp|var\/tmp)\//;

export function commandOf({ node, root }: Program): string[] {
  return [node, join(root, 'dist/cli/main.js')];
}

export function shippedText(file: string): string {
  return readFileSync(join(THIS_PROGRAM.root, 'systemd', file), 'utf8');
}

/** The command that is running, as the user would type it after sudo, which has a PATH of its own. */
export function withSudo(): string {
  const words = [...(IS_PACKAGED ? ['sallen'] : commandOf(THIS_PROGRAM)), ...process.argv.slice(2)];
  return ['sudo', ...words].map((word) => (/^[\w@./-]+$/.test(word) ? word : `'${word}'`)).join(' ');
}

/** The start of a unit's line that runs `program`. Its arguments follow. */
export function execStart(program: Program): string {
  const [node, main] = commandOf(program);
  // systemd expands variables in the arguments, but not in the name of the program.
  return `ExecStart=${quote(node)} ${quote(main).split('$').join('$$')}`;
}

/** A file of systemd/, made to start `program`. */
export function unitText(file: string, user: boolean, program: Program): string {
  const shipped = shippedText(join(user ? 'user' : '', file));
  const shown = user ? [] : pathsOf(program).filter((path) => HIDDEN.test(path));
  const binds = shown.map((path) => `BindReadOnlyPaths=${quote(path)}\n`).join('');
  return shipped.replace('ExecStart=/usr/bin/env sallen', () => binds + execStart(program));
}

/** The paths of Node and sallen in what `unitText` wrote. */
export function startedFiles(text: string): string[] {
  const quoted = /^ExecStart=("[^"\\]*") ("[^"\\]*")/m.exec(text)?.slice(1) ?? [];
  return quoted.map((path) => path.slice(1, -1).replace(/([%$])\1/g, '$1'));
}

/** The system unit's user owns nothing, so it gets at the program only as anybody would. */
export function checkReadableByAll(program: Program): void {
  for (const path of pathsOf(program)) {
    // A hidden path is mounted into the sandbox, whatever the folders above it allow.
    const above = HIDDEN.test(path) ? [] : foldersAbove(path);
    const shut = above.find((folder) => !allows(folder, 0o001));
    if (shut) throw unreadable(shut, 'o+x');
    if (!allows(path, 0o005)) throw unreadable(path, '-R o+rX');
  }
  if (!allows(commandOf(program)[1], 0o004)) throw unreadable(program.root, '-R o+rX');
}

/** Installed into a project, sallen has its dependencies beside it, not inside it. */
function pathsOf({ node, root }: Program): string[] {
  return [node, root.replace(/(\/node_modules)\/.*/, '$1')];
}

function foldersAbove(path: string): string[] {
  return path === '/' ? [] : [dirname(path), ...foldersAbove(dirname(path))];
}

function allows(path: string, bits: number): boolean {
  return (statSync(path).mode & bits) === bits;
}

function unreadable(path: string, mode: string): Failure {
  return new Failure(
    `the service runs as a user of its own, who may not read ${path}. Allow it with: sudo chmod ${mode} '${path}'`,
  );
}

function quote(path: string): string {
  return JSON.stringify(path).replaceAll('%', '%%');
}
