// Every route runs where naudiodon's own build fails, or would if npm ran it.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { expectInstalled } from '../support/installed.js';
import { FAILING_NODE_GYP, pack, shell, snapshot } from '../support/package.js';
import { run } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';

const folder = mkdtempSync(join(tmpdir(), 'sallen-install-'));
let repository: string;
beforeAll(async () => void (repository = await snapshot(folder)));
afterAll(() => rmSync(folder, { recursive: true }));

describe('the tarball of a fresh clone', () => {
  let tarball: string;
  beforeAll(async () => void (tarball = await pack(folder, repository)));

  test('holds a licence and a notice for each bundled package, and no audio binary', async () => {
    const files = (await shell(folder, `tar tf ${tarball}`)).stdout.split('\n');
    const manifest = /^package\/node_modules\/((?:@[^/]+\/)?[^/]+)\/package\.json$/;
    const bundled = files.flatMap((file) => manifest.exec(file)?.[1] ?? []);
    const noticed = readFileSync('NOTICE', 'utf8').match(/^\S+(?= {2,}\S+ {2,}Copyright)/gm)!;
    expect(bundled.toSorted()).toEqual(noticed.toSorted());
    for (const name of bundled) {
      expect(files.some((file) => file.startsWith(`package/node_modules/${name}/LICENSE`))).toBe(true);
    }
    expect(files).toEqual(expect.arrayContaining(['package/LICENSE', 'package/NOTICE']));
    expect(files.filter((file) => /sallen\.node|libportaudio/.test(file))).toEqual([]);
  });

  test('installs globally', async () => {
    const prefix = scratchDir();
    await shell(prefix, `npm install -g --prefix . ${tarball}`, FAILING_NODE_GYP);
    await expectInstalled(join(prefix, 'bin/sallen'), join(prefix, 'lib/node_modules/sallen'));
  });

  test('installed without scripts, says how to build the addon, and that works', async () => {
    const project = scratchDir();
    await shell(project, `echo {} > package.json && npm install --ignore-scripts ${tarball}`);
    const sallen = join(project, 'node_modules/.bin/sallen');
    const { status, stderr } = await run(sallen, ['devices']);
    expect(status).toBe(1);
    await shell(project, /Build it with: (.*)/.exec(stderr)![1]);
    expect(await run(sallen, ['devices'])).toMatchObject({ status: 0 });
  });
});

test('a git URL installs globally', async () => {
  const prefix = scratchDir();
  await shell(prefix, `npm install -g --prefix ${prefix} git+file://${repository}`, FAILING_NODE_GYP);
  await expectInstalled(join(prefix, 'bin/sallen'), join(prefix, 'lib/node_modules/sallen'));
});
