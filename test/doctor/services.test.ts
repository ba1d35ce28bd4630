import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { checkServices } from '../../src/doctor/services.js';
import { layoutOf } from '../../src/daemon/systemd/layout.js';
import { unitText } from '../../src/daemon/systemd/unit.js';
import { scratchDir } from '../support/scratch.js';

test('a unit whose Node has gone is found, with the command that writes it anew', () => {
  vi.stubEnv('XDG_CONFIG_HOME', scratchDir());
  onTestFinished(() => void vi.unstubAllEnvs());
  const { unitPath, wantsDir } = layoutOf(true, 'bass');
  mkdirSync(wantsDir, { recursive: true });
  writeFileSync(`${wantsDir}/sallen@bass.service`, '');
  writeFileSync(
    unitPath,
    unitText('sallen@.service', true, { node: '/gone/100%/node', root: process.cwd() }),
  );
  expect(checkServices().at(-1)).toEqual({
    check: 'service',
    level: 'fail',
    message: 'sallen@bass starts /gone/100%/node, which is no longer there',
    remedy: 'sallen service install --user bass',
  });
});
