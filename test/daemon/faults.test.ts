import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FaultRecord } from '../../src/daemon/faults.js';
import { watchVoltage } from '../../src/daemon/voltage.js';
import { startDaemon } from '../support/daemon.js';
import { scratchDir } from '../support/scratch.js';
import { until } from '../support/until.js';

const VERSION_1 = `{ "version": 1, "running": "an earlier boot", "faults": [{ "first": "2026-03-01T21:00:00.000Z",
  "last": "2026-03-01T21:02:00.000Z", "uptimeSeconds": 900, "count": 3, "message": "It was lost." }] }`;

function put(root: string, path: string, text: string) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}

function fakeTime() {
  vi.useFakeTimers({ toFake: ['setInterval', 'setTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
}

test('faults outlive a daemon that is killed, and that end is one of them', async () => {
  const dir = scratchDir();
  put(dir, 'faults.json', VERSION_1);
  const session = async (signal: NodeJS.Signals) => {
    const daemon = await startDaemon({ args: ['--state-dir', dir] });
    const { faults } = await (await fetch(`http://127.0.0.1:${daemon.httpPort}/api/faults`)).json();
    await until(() => !readFileSync(join(dir, 'faults.json'), 'utf8').includes('an earlier boot'));
    await daemon.stop(signal);
    return (pattern: RegExp) => faults.filter(({ message }) => pattern.test(message)).length;
  };
  const first = await session('SIGKILL');
  expect([/was lost/, /no such device/, /crashed/].map(first)).toEqual([1, 1, 0]);
  expect([/was lost/, /crashed/].map(await session('SIGTERM'))).toEqual([1, 1]);
  expect(JSON.parse(readFileSync(join(dir, 'faults.json'), 'utf8'))).not.toHaveProperty('running');
});

test('a fault that goes on is counted, and a flood neither grows the file nor pushes a rare fault out', async () => {
  fakeTime();
  const [dir, record] = [scratchDir(), new FaultRecord()];
  record.open(dir);
  record.note('1 xrun (1 in all)');
  record.note('12 xruns (13 in all)');
  vi.advanceTimersByTime(301_000);
  record.note('2 xruns (15 in all)');
  for (let n = 1; n < 400; n++) record.note(`Unknown address /${'a'.repeat(n)} ${'x'.repeat(9000)}`);
  await record.close();
  const text = readFileSync(join(dir, 'faults.json'), 'utf8');
  const { faults } = JSON.parse(text);
  expect(faults).toHaveLength(200);
  expect(text.length).toBeLessThan(160_000);
  expect(faults.slice(-2)).toMatchObject([{ count: 1 }, { count: 2, message: '12 xruns (13 in all)' }]);
});

test.each([
  ['damaged', '{ "version": 1, "faul', /It broke/],
  ['newer', '{ "version": 2 }', /^{ "version": 2 }$/],
])('with a %s file the record goes on', async (_, text, after) => {
  const [dir, record] = [scratchDir(), new FaultRecord()];
  put(dir, 'faults.json', text);
  record.open(dir);
  record.note('It broke.');
  await record.close();
  expect(record.report().faults).toMatchObject([{ message: 'It broke.' }]);
  expect(readFileSync(join(dir, 'faults.json'), 'utf8')).toMatch(after);
});

test("each dip of a Pi's voltage is logged once, though its alarm lasts only 2 s", () => {
  fakeTime();
  const [root, warn] = [scratchDir(), vi.fn()];
  put(root, '/proc/device-tree/model', 'Raspberry Pi 4 Model B Rev 1.4\0');
  watchVoltage({ warn }, { root });
  put(root, '/sys/class/hwmon/hwmon1/name', 'rpi_volt\n');
  for (const alarm of [0, 1, 1, 0, 1, 0]) {
    put(root, '/sys/class/hwmon/hwmon1/in0_lcrit_alarm', `${alarm}\n`);
    vi.advanceTimersByTime(2000);
  }
  expect(warn.mock.calls).toEqual(Array(2).fill([expect.stringContaining('under-voltage')]));
});
