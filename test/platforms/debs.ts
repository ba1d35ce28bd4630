/** What the tests of the Debian package install. */

import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../support/package.js';
import { CACHE } from './cache.js';

/** The last release that had no package. */
const RELEASE = '68009f6';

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

/** A built clone of the release, made once and kept. */
export async function releasedClone(): Promise<string> {
  const clone = join(CACHE, `release-${RELEASE}`);
  if (!existsSync(clone)) {
    const unfinished = `${clone}.unfinished`;
    rmSync(unfinished, { recursive: true, force: true });
    mkdirSync(unfinished, { recursive: true });
    await shell('.', `git archive ${RELEASE} | tar -x -C ${unfinished}`);
    await shell(unfinished, 'npm run build');
    renameSync(unfinished, clone);
  }
  return clone;
}
