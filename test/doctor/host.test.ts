// A governor, a missing limit or a stranger on the card cannot be caused here, so a folder stands for /.
// test/slow/systemd runs the same checks on a real kernel.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkCardHolders } from '../../src/doctor/cards.js';
import {
  checkAudioGroup,
  checkGovernor,
  checkNetplan,
  checkRealtime,
  checkSequencer,
} from '../../src/doctor/host.js';

function hostWith(files: Record<string, string>, gids = [1000]) {
  const root = mkdtempSync(join(tmpdir(), 'sallen-host-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return { root, user: 'player', uid: 1000, gids };
}

const limits = (priority: number | string) => ({
  '/proc/self/limits': `Max nice priority         0   0\nMax realtime priority     ${priority}   99\n`,
  '/proc/self/status': 'CapEff:\t0000000000000000\n',
});

const heldBy = (...argv: string[]) => ({
  '/proc/asound/card1/id': 'USB\n',
  '/proc/asound/card1/pcm0c/sub0/status': 'state: RUNNING\nowner_pid   : 412\n',
  '/proc/asound/card1/pcm0p/sub0/status': 'state: RUNNING\nowner_pid   : 412\n',
  '/proc/412/status': 'Tgid:\t400\n',
  '/proc/400/comm': `${argv[0]}\n`,
  '/proc/400/cmdline': `${argv.join('\0')}\0`,
});

test('a user outside the audio group is told to join it, and one who just joined to log in again', () => {
  const group = (members: string) => ({ '/etc/group': `root:x:0:\naudio:x:29:${members}\n` });
  expect(checkAudioGroup(hostWith(group('player'), [1000, 29])).level).toBe('ok');
  expect(checkAudioGroup(hostWith(group('player2'))).remedy).toBe('sudo usermod -aG audio player');
  expect(checkAudioGroup(hostWith(group('pulse,player'))).message).toContain('after this login began');
});

test('the real-time limit must reach the priority that the daemon asks for', () => {
  const levels = [0, 70, 71, 'unlimited'].map((limit) => checkRealtime(hostWith(limits(limit))).level);
  expect(levels).toEqual(['warn', 'warn', 'ok', 'ok']);
  expect(checkRealtime(hostWith(limits(0))).remedy).toContain('player - rtprio 95');
});

test('CAP_SYS_NICE needs no real-time limit', () => {
  const host = hostWith({ ...limits(0), '/proc/self/status': 'CapEff:\t0000000000800000\n' });
  expect(checkRealtime(host).level).toBe('ok');
});

test('one core on a saving governor is a warning, and a CPU without governors is not', () => {
  const governors = (...names: string[]) =>
    hostWith(
      Object.fromEntries(
        names.map((name, i) => [`/sys/devices/system/cpu/cpufreq/policy${i}/scaling_governor`, name]),
      ),
    );
  expect(checkGovernor(governors('performance', 'ondemand'))).toMatchObject({
    level: 'warn',
    message: expect.stringContaining('ondemand'),
    remedy: expect.stringContaining('echo performance'),
  });
  expect(checkGovernor(governors('performance')).level).toBe('ok');
  expect(checkGovernor(governors()).level).toBe('ok');
});

test("the governor's remedy outlasts a boot, also where raspi-config sets it after udev", () => {
  const slow = { '/sys/devices/system/cpu/cpufreq/policy0/scaling_governor': 'ondemand' };
  expect(checkGovernor(hostWith(slow)).remedy).toContain('/etc/udev/rules.d');
  const { remedy } = checkGovernor(hostWith({ ...slow, '/etc/init.d/raspi-config': '#!/bin/sh' }));
  expect(remedy).toContain('/etc/default/cpu_governor');
});

test('network profiles that only netplan keeps are a warning', () => {
  const netplan = { '/etc/netplan/90-NM-25d55396.yaml': '' };
  const spare = { '/etc/NetworkManager/system-connections/spare-netplan-wlan0-home.nmconnection': '' };
  const levels = [{}, netplan, { ...netplan, ...spare }].map(
    (files) => checkNetplan(hostWith(files))[0]?.level,
  );
  expect(levels).toEqual([undefined, 'warn', 'ok']);
});

test('a missing sequencer comes with the module to load', () => {
  expect(checkSequencer(hostWith({})).remedy).toContain('modprobe snd-seq');
  expect(checkSequencer(hostWith({ '/dev/snd/seq': '' })).level).toBe('ok');
});

test("a running pedal's MIDI counts, and not this login's", () => {
  expect(checkSequencer(hostWith({}), true).level).toBe('ok');
});

test('a program that holds a card is named once, by its process and not its thread', () => {
  expect(checkCardHolders(hostWith(heldBy('aplay')))).toMatchObject([
    {
      level: 'warn',
      message: expect.stringContaining('USB is held by aplay (pid 400)'),
      remedy: 'sudo kill 400',
    },
  ]);
});

test('sallen itself or a sound server may hold the card', () => {
  for (const argv of [['node', '/usr/local/bin/sallen', 'run'], ['jackd'], ['pipewire']]) {
    expect(checkCardHolders(hostWith(heldBy(...argv)))).toMatchObject([{ level: 'ok' }]);
  }
});

test('the system service is warned of a sound server that it cannot reach', () => {
  const host = hostWith({ ...heldBy('pipewire'), '/etc/systemd/system/sallen.service': '[Unit]' });
  expect(checkCardHolders(host)).toMatchObject([
    { level: 'warn', remedy: expect.stringContaining('--user') },
  ]);
});

test('a holder whose thread has gone is not guessed at', () => {
  const [finding] = checkCardHolders(hostWith({ ...heldBy('aplay'), '/proc/412/status': '' }));
  expect(finding.remedy).toContain('fuser');
});

test("the package's system service is warned of a sound server too", () => {
  const enabled = { '/etc/systemd/system/multi-user.target.wants/sallen.service': '[Unit]' };
  expect(checkCardHolders(hostWith({ ...heldBy('pipewire'), ...enabled }))).toMatchObject([
    { level: 'warn', remedy: expect.stringContaining('--user') },
  ]);
});

test('the priority that a playing pedal has counts for more than the limit of this login', () => {
  expect(checkRealtime(hostWith(limits(0)), true).level).toBe('ok');
  expect(checkRealtime(hostWith(limits(0)), false).remedy).toContain('rtprio');
  expect(checkRealtime(hostWith(limits(95)), false)).toMatchObject({
    level: 'warn',
    message: expect.stringContaining('Start sallen again'),
  });
});

test('a login that may not open the card is a failure only while no pedal plays', () => {
  const host = hostWith({ '/etc/group': 'audio:x:29:\n', '/dev/snd/controlC0': '' });
  // Not even root may write to this file.
  symlinkSync('/proc/sys/kernel/osrelease', join(host.root, '/dev/snd/pcmC0D0p'));
  expect([false, true].map((isPlaying) => checkAudioGroup(host, isPlaying).level)).toEqual(['fail', 'warn']);
});
