// The routes that test/slow/install.test.ts leaves out, likewise where naudiodon's own build fails.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectInstalled } from '../support/installed.js';
import { FAILING_NODE_GYP, shell, snapshot } from '../support/package.js';
import { scratchDir } from '../support/scratch.js';

test('npm ci in a fresh clone leaves nothing for the set-up to do', async () => {
  const clone = scratchDir();
  const repository = await snapshot(scratchDir());
  await shell(clone, `git clone -q ${repository} . && npm ci`, FAILING_NODE_GYP);
  await expectInstalled(join(clone, 'dist/cli/main.js'), clone);
  const again = await shell(clone, 'node scripts/setup.js test && git status --porcelain');
  expect(again).toEqual({ stdout: '', stderr: '' });
});

test('a git URL installs into a project', async () => {
  const project = scratchDir();
  const repository = await snapshot(scratchDir());
  await shell(project, `echo {} > package.json && npm install git+file://${repository}`, FAILING_NODE_GYP);
  await expectInstalled(join(project, 'node_modules/.bin/sallen'), join(project, 'node_modules/sallen'));
});
