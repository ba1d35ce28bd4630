// One boot of a real systemd serves every test here: `boot` lays the host out, and `scenario` plays on it.
import { beforeAll, expect, test } from 'vitest';
import { runInAlsaVm } from '../../support/alsa-vm.js';

let output: string;
beforeAll(async () => {
  output = await runInAlsaVm('exec test/slow/systemd/boot', { init: true, seconds: 1200 });
}, 1_260_000);

function fact(name: string): string {
  const line = output.split('\n').find((each) => each.startsWith(`${name}:`));
  if (line === undefined) throw new Error(`The guest did not report "${name}":\n${output}`);
  return line.slice(name.length + 1).trim();
}

const json = (name: string) => JSON.parse(fact(name).replace(/^active /, ''));

test('the pedal starts at boot without its card, and the watchdog lets it wait', () => {
  expect(fact('at boot')).toMatch(/^active /);
  expect(json('at boot').audio.state).toBe('waiting');
  expect(fact('waiting line')).toMatch(/waiting.*Loopback/i);
  expect(fact('restarts while waiting')).toBe('0');
});

test('it runs unprivileged and filtered, and sees nothing of the home that it is in', () => {
  expect(fact('process')).toMatch(/^Uid:\s+[1-9].*CapEff:\s+0{16} NoNewPrivs:\s+1 Seccomp:\s+2$/);
  expect(fact('groups')).toBe('audio input sallen sallen-shutdown');
  expect(fact('home as it sees it')).toBe('node sallen');
});

test('the sandbox lets a late card, real-time priority and MIDI through', () => {
  expect(json('with the card').audio.stream).toMatchObject({ host: 'ALSA', realtime: true });
  expect(fact('playing line')).toMatch(/playing.*Loopback/i);
  // The tone's own peak is 0.25, and the resonance an octave above it adds a quarter.
  expect(Number(fact('peak when open'))).toBeGreaterThan(0.3);
  expect(Number(fact('peak when closed by MIDI'))).toBeLessThan(0.05);
});

test('a reload keeps the process, and a broken file is a warning in the journal', () => {
  expect([fact('after reload'), fact('after a broken reload')]).toEqual(['active 1', 'active 1']);
  expect(fact('warnings')).toContain('sallen.toml:');
  expect(fact('journal')).toMatch(/playing/i);
  expect(fact('warnings')).not.toMatch(/playing/i);
});

test('killed or frozen, it returns with the knobs where they were', () => {
  expect(json('after a kill').parameters.cutoff).toBe(20);
  expect(json('after a freeze').parameters.cutoff).toBe(20);
  expect(fact('journal')).toContain('Watchdog timeout');
});

test("an ordinary user's doctor finds the service, its card and its ports in order", () => {
  const findings = Object.fromEntries(json('doctor').findings.map((finding) => [finding.check, finding]));
  expect(findings['card holder'].message).toContain('Loopback is held by sallen');
  for (const check of [
    'audio device',
    'audio group',
    'card holder',
    'MIDI sequencer',
    'OSC port',
    'service',
  ]) {
    expect(findings[check]).toMatchObject({ level: 'ok' });
  }
  // This login may not take real-time priority, but the service has it.
  expect(findings['real-time limit']).toMatchObject({
    level: 'ok',
    message: 'the running sallen has real-time priority',
  });
});

test('a second pedal runs beside the first, with knobs of its own', () => {
  expect(fact('second pedal')).toMatch(/^active /);
  expect(json('second pedal').parameters.cutoff).toBe(1000);
});

test('systemd-analyze verify has nothing to say', () => {
  expect([fact('verify'), fact('user verify')]).toEqual(['exit 0', 'exit 0']);
});

test("uninstall removes the units and keeps the user's files", () => {
  expect(fact('after uninstall')).toBe('inactive inactive');
  expect(fact('kept')).toMatch(/bass\.toml .*sallen\.toml .*\/var\/lib\/sallen\/state/);
});

test('a user service plays, and can be removed', () => {
  expect(fact('user service')).toMatch(/^active /);
  expect(json('user service').audio.state).toBe('running');
  expect(fact('user units left')).toBe('');
});

test('the system service can switch the host off', () => {
  expect(json('at boot').shutdown).toEqual({ allowed: true, reason: null });
  expect(fact('switching off')).toMatch(/^Switching off\..* poweroff\.target +start/);
});

test('no other user can open the socket for switching off, and it obeys no other word', () => {
  expect(json('user service').shutdown.allowed).toBe(false);
  expect(fact('a user asks to switch off')).toBe('EACCES');
  expect(fact('another word')).toBe('');
});
