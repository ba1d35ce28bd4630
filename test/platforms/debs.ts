/** What the tests of the Debian package install. */

import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../support/package.js';
import { CACHE } from './cache.js';

const [WITHOUT_PACKAGE, LAST_RELEASE] = ['68009f6', 'eda89de'];

/** Puts ARCH.deb into `folder`. SALLEN_DEBS names a folder of packages to test in place of fresh ones. */
export async function putPackage(arch: 'amd64' | 'arm64', folder: string): Promise<string> {
  const built = process.env.SALLEN_DEBS;
  const obtain = built
    ? `cp ${built}/sallen_*_${arch}.deb ${folder}`
    : `npm run deb -- --arch ${arch} --out ${folder}`;
  await shell(
    '.',
    `mkdir -p ${folder} && ${obtain} && mv ${folder}/sallen_*_${arch}.deb ${folder}/${arch}.deb`,
  );
  return join(folder, `${arch}.deb`);
}

/** Puts later.deb beside amd64.deb: the same files under a higher version. */
export async function putLaterPackage(folder: string): Promise<void> {
  await shell(
    folder,
    `dpkg-deb --raw-extract amd64.deb later && sed -i '/^Version:/s/$/+1/' later/DEBIAN/control
    dpkg-deb -Zgzip --build later later.deb && rm -r later`,
  );
}

/** A clone of a release after `build`, made once and kept. */
export async function releasedClone(release = WITHOUT_PACKAGE, build = 'npm run build'): Promise<string> {
  const clone = join(CACHE, `release-${release}`);
  if (!existsSync(clone)) {
    const unfinished = `${clone}.unfinished`;
    rmSync(unfinished, { recursive: true, force: true });
    mkdirSync(unfinished, { recursive: true });
    await shell('.', `git archive ${release} | tar -x -C ${unfinished}`);
    await shell(unfinished, build);
    renameSync(unfinished, clone);
  }
  return clone;
}

export async function releasedPackage(): Promise<string> {
  const build = 'npm run deb -- --arch amd64 --out . && mv sallen_*.deb amd64.deb';
  return join(await releasedClone(LAST_RELEASE, build), 'amd64.deb');
}
