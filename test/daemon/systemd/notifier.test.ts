import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createNotifier } from '../../../src/daemon/systemd/notifier.js';

const WATCHED = { NOTIFY_SOCKET: '/run/notify', WATCHDOG_USEC: '4000000' };

function listen(env, isAlive = () => true) {
  const sent = [];
  return { sent, notifier: createNotifier((_path, text) => sent.push(text), isAlive, env) };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('nothing is sent outside systemd', () => {
  const { sent, notifier } = listen({ WATCHDOG_USEC: '4000000' });
  notifier.ready();
  vi.advanceTimersByTime(10_000);
  expect(sent).toEqual([]);
});

test('a start, a reload and a stop are told in the words of sd_notify', () => {
  const { sent, notifier } = listen(WATCHED);
  notifier.ready();
  notifier.reloading();
  notifier.stopping();
  vi.advanceTimersByTime(10_000);
  expect(sent).toEqual([
    'READY=1',
    'WATCHDOG=1',
    expect.stringMatching(/^RELOADING=1\nMONOTONIC_USEC=\d+$/),
    'STOPPING=1',
  ]);
});

test('a device name cannot add an assignment to the status', () => {
  const { sent, notifier } = listen(WATCHED);
  notifier.status('Playing on Card\nMAINPID=1');
  expect(sent).toEqual(['STATUS=Playing on Card MAINPID=1']);
});

test('the watchdog is fed only while the audio loop is alive', () => {
  let alive = true;
  const { sent } = listen(WATCHED, () => alive);
  vi.advanceTimersByTime(2000);
  expect(sent).toEqual(['WATCHDOG=1', 'WATCHDOG=1']);
  alive = false;
  vi.advanceTimersByTime(10_000);
  expect(sent).toHaveLength(2);
  alive = true;
  vi.advanceTimersByTime(1000);
  expect(sent).toHaveLength(3);
});

test("another process's watchdog is left alone", () => {
  const { sent } = listen({ ...WATCHED, WATCHDOG_PID: String(process.pid + 1) });
  vi.advanceTimersByTime(10_000);
  expect(sent).toEqual([]);
});

test('a status stays within the 4096 bytes that systemd reads', () => {
  const { sent, notifier } = listen(WATCHED);
  notifier.status('音'.repeat(5000));
  expect(sent[0]).toMatch(/^STATUS=音/);
  expect(Buffer.byteLength(sent[0])).toBeLessThan(4096);
});

test('readiness and the latest status arrive once a full queue has room', () => {
  let full = true;
  const sent = [];
  const send = (path, text) => {
    if (full) throw new Error('EAGAIN');
    sent.push([path, text]);
  };
  const notifier = createNotifier(send, () => true, { NOTIFY_SOCKET: '@notify' });
  notifier.ready();
  notifier.status('Waiting');
  notifier.status('Playing');
  vi.advanceTimersByTime(1000);
  full = false;
  vi.advanceTimersByTime(10_000);
  expect(sent).toEqual([
    ['@notify', 'READY=1'],
    ['@notify', 'STATUS=Playing'],
  ]);
});
