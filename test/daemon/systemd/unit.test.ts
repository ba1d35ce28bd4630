import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { firstConfig } from '../../../src/daemon/systemd/first-config.js';
import { layoutOf } from '../../../src/daemon/systemd/layout.js';
import { checkReadableByAll, unitText } from '../../../src/daemon/systemd/unit.js';

const lines = (text: string, key: RegExp) => text.split('\n').filter((line) => key.test(line));
const START = /^(ExecStart|BindReadOnlyPaths)=/;

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sallen-unit-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('a global install is started by its full path', () => {
  const text = unitText('sallen.service', false, {
    node: '/usr/bin/node',
    root: '/usr/lib/node_modules/sallen',
  });
  expect(lines(text, START)).toEqual([
    'ExecStart="/usr/bin/node" "/usr/lib/node_modules/sallen/dist/cli/main.js" run',
  ]);
});

test('Node and sallen in a home folder are shown to the sandbox, with the packages beside sallen', () => {
  const program = { node: '/home/pi/.nvm/node', root: '/home/pi/rig/node_modules/sallen' };
  expect(lines(unitText('sallen.service', false, program), /^Bind/)).toEqual([
    'BindReadOnlyPaths="/home/pi/.nvm/node"',
    'BindReadOnlyPaths="/home/pi/rig/node_modules"',
  ]);
  expect(lines(unitText('sallen.service', true, program), /^Bind/)).toEqual([]);
});

test('systemd expands nothing in a path', () => {
  const text = unitText('sallen@.service', false, { node: '/bin/node', root: '/opt/100% $&my "rig"' });
  expect(lines(text, START)).toEqual([
    'ExecStart="/bin/node" "/opt/100%% $$&my \\"rig\\"/dist/cli/main.js" run --config /etc/sallen/%i.toml',
  ]);
});

test.each(['systemd', 'systemd/user'])(
  'the template in %s differs from the plain unit only in its names',
  (folder) => {
    const settings = (file: string) =>
      lines(
        readFileSync(join(folder, file), 'utf8'),
        /^(?!#|Description|ExecStart|SyslogIdentifier|StateDirectory|Environment)/,
      );
    expect(settings('sallen@.service')).toEqual(settings('sallen.service'));
  },
);

test("a program that the service's user cannot read is refused with the chmod that mends it", () => {
  const root = temporaryFolder();
  mkdirSync(join(root, 'dist/cli'), { recursive: true });
  writeFileSync(join(root, 'dist/cli/main.js'), '');
  chmodSync(join(root, 'dist/cli/main.js'), 0o644);
  expect(() => checkReadableByAll({ node: '/usr/bin/env', root })).toThrow(`sudo chmod -R o+rX '${root}'`);
  chmodSync(root, 0o755);
  expect(() => checkReadableByAll({ node: '/usr/bin/env', root })).not.toThrow();
});

test.each(['', '../x', 'a b', '-x', 'sallen', 'x'.repeat(33)])('"%s" cannot name a pedal', (name) => {
  expect(() => layoutOf(false, name)).toThrow('cannot name a pedal');
});

test('each further pedal gets ports that no other has', () => {
  const env = { XDG_CONFIG_HOME: temporaryFolder() };
  mkdirSync(join(env.XDG_CONFIG_HOME, 'sallen'));
  writeFileSync(layoutOf(true, 'broken', env).configPath, '[osc');
  const ports = ['bass', 'keys'].map((name) => {
    const layout = layoutOf(true, name, env);
    writeFileSync(layout.configPath, firstConfig(layout));
    return lines(readFileSync(layout.configPath, 'utf8'), /^port/);
  });
  expect(ports).toEqual([
    ['port = 8001', 'port = 8081'],
    ['port = 8002', 'port = 8082'],
  ]);
});
