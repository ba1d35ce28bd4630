import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectWorking } from '../support/installed.js';
import { FAILING_NODE_GYP, pack, shell, snapshot } from '../support/package.js';
import { scratchDir } from '../support/scratch.js';
import { fetched } from './cache.js';

// npm 9.2 is Debian's, and npm 10 comes with Node 20 and 22. Neither knows `allowScripts`.
test.each([
  { node: '20', npm: '9.2.0' },
  { node: '22', npm: '10' },
  { node: '24', npm: '11' },
])(
  'on Node $node with npm $npm, a tarball and a git URL play, and the loop makes no garbage',
  async ({ node, npm }) => {
    const folder = scratchDir();
    const nodeFolder = await fetched(`node-linux-${process.arch}`, node);
    await shell(folder, `mkdir bin && ln -s ${nodeFolder}/bin/node bin/node`);
    await shell(folder, `ln -s ${await fetched('npm', npm)}/bin/npm-cli.js bin/npm`);
    const env = { ...FAILING_NODE_GYP, PATH: `${folder}/bin:/usr/bin:/bin` };
    expect((await shell(folder, 'node -v && npm -v', env)).stdout).toMatch(
      new RegExp(`^v${node}\\..*\\n${npm}`),
    );

    const repository = await snapshot(folder);
    for (const source of [await pack(folder, repository, env), `git+file://${repository}`]) {
      await shell(folder, `npm install -g --prefix ${folder}/prefix ${source}`, env);
      await expectWorking(join(folder, 'prefix/bin/sallen'), env);
      await shell(folder, `npm uninstall -g --prefix ${folder}/prefix sallen`, env);
    }
    await shell('.', 'node node_modules/vitest/vitest.mjs run --project host garbage', env);
  },
);
