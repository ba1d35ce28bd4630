/** What dpkg and apt read about the package. */

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Architecture } from './architectures.js';
import { filesUnder, put, readJson } from './files.js';

export interface Release {
  version: string;
  maintainer: string;
  date: Date;
}

/** Those in which one package differs from another. */
export type Fields = Record<string, string>;

const DEPENDS = [
  'nodejs (>= 20)',
  'libportaudio2',
  'libjack-jackd2-0 | libjack-0.125',
  'libasound2t64 | libasound2',
  'debconf | debconf-2.0',
  'systemd | systemd-standalone-sysusers | systemd-sysusers',
];
/** udev hands the sound card, input devices and LEDs to the service's groups. The rest is for the hotspot. */
const RECOMMENDS = ['udev', 'dnsmasq-base', 'iw'];
/** Each of these changes how a host does its sound or its network, so none comes unasked. */
const SUGGESTS = [
  'pipewire-jack',
  'jackd2',
  'network-manager',
  'wpasupplicant',
  'avahi-daemon',
  'bluez',
  'bash-completion',
];

const DESCRIPTION = `live filter pedal for guitar and synthesizer
 sallen runs an instrument through a model of an analogue filter. MIDI
 controllers, footswitches, OSC apps or a phone's browser turn the knobs.
 .
 It starts at boot and plays on an ALSA sound card, on JACK or on PipeWire.
 It also filters WAV files.`;

/** The date is the last commit's, so that one commit always gives the same package. */
export function thisRelease(env = process.env): Release {
  const { version } = readJson<{ version: string }>('package.json');
  const committed = spawnSync('git', ['log', '-1', '--format=%ct'], { encoding: 'utf8' }).stdout;
  const seconds = Number(env.SOURCE_DATE_EPOCH ?? committed) || Math.floor(Date.now() / 1000);
  return {
    // Debian sorts a version with ~ before the one without, as npm does with -.
    version: version.replaceAll('-', '~'),
    maintainer: `${env.DEBFULLNAME ?? 'The sallen authors'} <${env.DEBEMAIL ?? 'sallen@sallen.invalid'}>`,
    date: new Date(1000 * seconds),
  };
}

export function changelog({ version, maintainer, date }: Release): string {
  const signature = ` -- ${maintainer}  ${date.toUTCString().replace('GMT', '+0000')}`;
  return `sallen (${version}) unstable; urgency=medium\n\n  * Version ${version}.\n\n${signature}\n`;
}

export function daemonFields(libraries: string[]): Fields {
  return {
    Depends: [...DEPENDS, ...libraries].join(', '),
    Recommends: RECOMMENDS.join(', '),
    Suggests: SUGGESTS.join(', '),
    Description: DESCRIPTION,
  };
}

/** Call it last, since it lists what is in `tree`. */
export function putControl(
  tree: string,
  name: string,
  { debian }: Architecture,
  release: Release,
  own: Fields,
): void {
  const files = filesUnder(tree);
  const kibibytes = files.map((file) => Math.ceil(statSync(join(tree, file)).size / 1024));
  const digest = (file: string): string =>
    createHash('md5')
      .update(readFileSync(join(tree, file)))
      .digest('hex');
  const fields = {
    Package: name,
    Version: release.version,
    Architecture: debian,
    Maintainer: release.maintainer,
    'Installed-Size': kibibytes.reduce((sum, each) => sum + each),
    Section: 'sound',
    Priority: 'optional',
    ...own,
  };
  const folder = join(tree, 'DEBIAN');
  put(join(folder, 'md5sums'), files.map((file) => `${digest(file)}  ${file}\n`).join(''));
  put(
    join(folder, 'control'),
    Object.entries(fields)
      .map(([name, value]) => `${name}: ${value}\n`)
      .join(''),
  );
}
