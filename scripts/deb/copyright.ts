/** /usr/share/doc/sallen/copyright: sallen's licence, and those of all that it bundles. */

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BuildError, readJson } from './files.js';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
}

const LICENCE_FILE = /^(?!.*\.[cm]?[jt]s$).*(licen[cs]e|copying|copyright|notice)/i;
/** Debian has these on every host, and asks for a pointer in place of a copy. */
const COMMON: [heading: RegExp, name: string][] = [
  [/^\s*Apache License\s+Version 2\.0/, 'Apache-2.0'],
  [/^\s*GNU GENERAL PUBLIC LICENSE\s+Version 2/, 'GPL-2'],
  [/^\s*GNU GENERAL PUBLIC LICENSE\s+Version 3/, 'GPL-3'],
];

const read = (path: string): string => readFileSync(path, 'utf8').replaceAll('\r', '').trimEnd();

function licenceText(path: string): string {
  const text = read(path);
  const common = COMMON.find(([heading]) => heading.test(text));
  return common ? `The licence is in /usr/share/common-licenses/${common[1]}.` : text;
}

/** The MIT licence is the same for all but its first lines, so a package that only names it gets the text. */
function namedLicence({ name, license }: Manifest): string {
  if (license === 'MIT') return read('LICENSE').replace(/^.*?(?=Permission)/s, '');
  throw new BuildError(`${name} has no licence file, so it cannot be bundled. Choose another package.`);
}

function entry(folder: string): string {
  const manifest = readJson<Manifest>(join(folder, 'package.json'));
  const { name, version, license = 'see below', author } = manifest;
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && LICENCE_FILE.test(file.name))
    .map((file) => file.name)
    .sort()
    .map((file) => licenceText(join(folder, file)));
  const by = typeof author === 'object' ? author.name : author;
  const heading = [`${name} ${version}`, `Licence: ${license}`, ...(by ? [`Author: ${by}`] : [])];
  return [heading.join('\n'), ...(texts.length > 0 ? texts : [namedLicence(manifest)])].join('\n\n');
}

/** `modules` are the folders of npm packages. */
export function copyright(modules: string[]): string {
  const parts = [`sallen\n\n${read('LICENSE')}`, read('NOTICE'), ...modules.map(entry)];
  return `${parts.join(`\n\n${'-'.repeat(78)}\n`)}\n`;
}
