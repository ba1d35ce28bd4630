// The real apt is met in test/platforms. Here a PATH with little on it stands for a bare host.
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../support/process.js';
import { scratchDir } from '../support/scratch.js';

const setUp = (purpose: string, PATH: string) =>
  run(process.execPath, ['scripts/setup.js', purpose], { PATH });

test('without apt, it lists the missing packages and stops', async () => {
  const { status, stderr } = await setUp('demo', scratchDir());
  expect(status).toBe(1);
  expect(stderr).toMatch(/^sallen: install what your system has .*: g\+\+ jackd2\n$/);
});

test('it names the packages before it installs them, and says what to run if apt fails', async () => {
  const bin = scratchDir();
  symlinkSync('/bin/sh', join(bin, 'sh'));
  writeFileSync(join(bin, 'sudo'), '#!/bin/sh\nexec "$@"\n', { mode: 0o755 });
  writeFileSync(join(bin, 'apt-get'), `#!/bin/sh\necho "$*" >> ${bin}/asked\nexit 100\n`, { mode: 0o755 });
  const { status, stderr } = await setUp('demo', bin);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^sallen: installing system packages.*: g\+\+ jackd2\n.*Run this as root/);
  expect(readFileSync(join(bin, 'asked'), 'utf8')).toMatch(
    /update\n.* install .*--no-remove g\+\+ jackd2\n$/,
  );
});
