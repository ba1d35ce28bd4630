/** The checks of permissions and of the kernel's settings. */

import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../base/errors.js';
import { list, read } from '../daemon/audio/device/cards.js';
import type { Finding, Host } from './finding.js';

/** The highest SCHED_FIFO priority that the daemon asks for. */
const PRIORITY = 71;
const GOVERNOR_RULE = 'SUBSYSTEM=="cpu", ACTION=="add", ATTR{cpufreq/scaling_governor}="performance"';
const PROFILES = 'NetworkManager/system-connections';

/** A pedal that `isPlaying` has the card, whatever this login may open. */
export function checkAudioGroup(host: Host, isPlaying = false): Finding {
  const check = 'audio group';
  const { user, uid, gids } = host;
  if (uid === 0) return { check, level: 'ok', message: 'root needs no group' };

  const group = /^audio:[^:]*:(\d+):(.*)$/m.exec(read(host, '/etc/group'));
  if (group && gids.includes(Number(group[1]))) return { check, level: 'ok', message: `${user} is in it` };

  // A desktop lends the card to whoever sits at it, but not to a login by SSH.
  const cards = list(host, '/dev/snd', /^pcm/);
  const level = !isPlaying && cards.some((path) => accessError(host, path) === 'EACCES') ? 'fail' : 'warn';
  if (group?.[2].split(',').includes(user)) {
    return { check, level, message: `${user} joined it after this login began`, remedy: `exec su - ${user}` };
  }
  return {
    check,
    level,
    message: `${user} is not in it, and so may not always open the card. Log in again after this`,
    remedy: `sudo usermod -aG audio ${user}`,
  };
}

/** `granted` is what the pedal that plays has got, if one does. A service has other limits than this login. */
export function checkRealtime(host: Host, granted?: boolean): Finding {
  const ofLogin = checkLoginLimit(host);
  if (granted)
    return { check: ofLogin.check, level: 'ok', message: 'the running sallen has real-time priority' };
  if (granted === undefined || ofLogin.level !== 'ok') return ofLogin;
  const message =
    'the running sallen has no real-time priority, though this login may take it. Start sallen again. ' +
    'For a service of your own login, restart the computer';
  return { check: ofLogin.check, level: 'warn', message };
}

function checkLoginLimit(host: Host): Finding {
  const check = 'real-time limit';
  const capabilities = /^CapEff:\s*(\w+)/m.exec(read(host, '/proc/self/status'))?.[1] ?? '0';
  const CAP_SYS_NICE = 1n << 23n;
  if (BigInt(`0x${capabilities}`) & CAP_SYS_NICE) {
    return { check, level: 'ok', message: `${host.user} may take any priority` };
  }
  const limit = /^Max realtime priority\s+(\w+)/m.exec(read(host, '/proc/self/limits'))?.[1] ?? '0';
  if (limit === 'unlimited' || Number(limit) >= PRIORITY) {
    return { check, level: 'ok', message: `priority up to ${limit}` };
  }
  return {
    check,
    level: 'warn',
    message:
      `${host.user} may take priority ${limit} and sallen asks for ${PRIORITY}, so a busy host will click. ` +
      'The system service has a limit of its own. Log in again after this',
    remedy: `echo '${host.user} - rtprio 95' | sudo tee -a /etc/security/limits.d/sallen.conf`,
  };
}

export function checkGovernor(host: Host): Finding {
  const check = 'CPU governor';
  const folder = '/sys/devices/system/cpu/cpufreq';
  const governors = list(host, folder, /^policy\d+$/).map((policy) =>
    read(host, `${policy}/scaling_governor`),
  );
  const slow = governors.find((governor) => governor && governor !== 'performance');
  if (!slow) {
    return {
      check,
      level: 'ok',
      message: governors.some(Boolean) ? 'performance' : 'this CPU has none to set',
    };
  }
  // On Raspberry Pi OS 12, this script sets the governor late in each boot, after udev.
  const forLaterBoots = read(host, '/etc/init.d/raspi-config')
    ? 'echo CPU_DEFAULT_GOVERNOR=performance | sudo tee -a /etc/default/cpu_governor'
    : `echo '${GOVERNOR_RULE}' | sudo tee /etc/udev/rules.d/99-sallen-governor.rules`;
  return {
    check,
    level: 'warn',
    message: `${slow} slows the CPU between periods, which can click at small ones`,
    remedy: `echo performance | sudo tee ${folder}/policy*/scaling_governor\n${forLaterBoots}`,
  };
}

/** netplan writes its files in place, and does not flush them. NetworkManager falls back on a copy of its own. */
export function checkNetplan(host: Host): Finding[] {
  if (list(host, '/etc/netplan', /^90-NM-.*\.yaml$/).length === 0) return [];
  const check = 'network profiles';
  if (list(host, `/etc/${PROFILES}`, /^spare-netplan-/).length > 0)
    return [{ check, level: 'ok', message: "NetworkManager has spares of netplan's" }];
  return [
    {
      check,
      level: 'warn',
      message: 'netplan keeps them, and a power cut can empty its files. This makes spares',
      remedy: `sudo sh -c 'cd /run/${PROFILES} && for f in netplan-*; do cp -p "$f" "/etc/${PROFILES}/spare-$f"; done; sync'`,
    },
  ];
}

/** A service may open it though this login may not. */
export function checkSequencer(host: Host, pedalHasMidi = false): Finding {
  const check = 'MIDI sequencer';
  if (pedalHasMidi) return { check, level: 'ok', message: 'the running sallen has opened it' };
  const error = accessError(host, '/dev/snd/seq');
  if (!error) return { check, level: 'ok', message: '/dev/snd/seq can be opened' };
  if (error === 'ENOENT') {
    return {
      check,
      level: 'warn',
      message: 'there is no /dev/snd/seq, so MIDI controllers do nothing',
      remedy: 'sudo modprobe snd-seq\necho snd-seq | sudo tee /etc/modules-load.d/sallen.conf',
    };
  }
  return {
    check,
    level: 'warn',
    message: `${host.user} may not open /dev/snd/seq, so MIDI controllers do nothing. Log in again after this`,
    remedy: `sudo usermod -aG audio ${host.user}`,
  };
}

function accessError(host: Host, path: string): string | undefined {
  try {
    accessSync(join(host.root, path), constants.R_OK | constants.W_OK);
    return undefined;
  } catch (error) {
    return codeOf(error);
  }
}
