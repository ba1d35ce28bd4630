/** Under-voltage and throttling, where the kernel shows them. Where it does not, there is no finding. */

import { spawnSync } from 'node:child_process';
import { list, read } from '../daemon/audio/device/cards.js';
import { isUnderVoltage, WEAK_SUPPLY } from '../daemon/voltage.js';
import type { Finding, Host } from './finding.js';

/** The Raspberry Pi firmware's flags. The same bits, 16 higher, say that it has happened earlier. */
const UNDER_VOLTAGE = 0b0001;
const THROTTLED = 0b1110;
const EARLIER_SHIFT = 16;

/** `undefined` where the kernel does not say. */
type Seen = 'now' | 'earlier' | 'no' | undefined;

/** What a program prints. Undefined if it is missing or fails. */
type Ask = (program: string, ...words: string[]) => string | undefined;

const askProgram: Ask = (program, ...words) => {
  const { status, stdout } = spawnSync(program, words, {
    encoding: 'utf8',
    timeout: 5000,
    maxBuffer: 2 ** 26,
  });
  return status === 0 ? stdout : undefined;
};

export function checkPower(host: Host, ask = askProgram): Finding[] {
  const flags = readFirmwareFlags(ask);
  const isLow = isUnderVoltage(host);
  const past = worstOf([
    fromFlags(flags, UNDER_VOLTAGE),
    isLow === undefined ? undefined : fromKernelLog(ask),
  ]);
  const voltage = isLow ? 'now' : (past ?? (isLow === false ? 'no' : undefined));
  const throttling = worstOf([fromFlags(flags, THROTTLED), ...coolingStates(host), ...throttleCounts(host)]);
  const cause =
    voltage === 'now' || voltage === 'earlier' ? 'Mend the power supply first' : 'Give it air or a fan';
  return [
    ...describe('power supply', voltage, {
      no: past
        ? 'the kernel reports no under-voltage'
        : 'there is no under-voltage just now. "sudo sallen doctor" sees earlier dips too',
      now: `there is under-voltage, ${WEAK_SUPPLY}`,
      earlier: `there has been under-voltage since the host started, ${WEAK_SUPPLY}`,
    }),
    ...describe('throttling', throttling, {
      no: 'the kernel reports none',
      now: `the CPU is being slowed down, which can click. ${cause}`,
      earlier: `the CPU has been slowed down since the host started, which can click. ${cause}`,
    }),
  ];
}

function describe(check: string, seen: Seen, messages: Record<NonNullable<Seen>, string>): Finding[] {
  return seen ? [{ check, level: seen === 'no' ? 'ok' : 'warn', message: messages[seen] }] : [];
}

function worstOf(sources: Seen[]): Seen {
  return (['now', 'earlier', 'no'] as const).find((seen) => sources.includes(seen));
}

/**
 * The flags in sysfs are the driver's copy, which it clears every 2 s, and reading them makes the kernel warn.
 * `vcgencmd` asks the firmware.
 */
function readFirmwareFlags(ask: Ask): number | undefined {
  const digits = /^throttled=(0x[\da-f]+)/.exec(ask('vcgencmd', 'get_throttled') ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The sensor's driver logs each dip. A user may be allowed to read one of the two logs, or neither. */
function fromKernelLog(ask: Ask): Seen {
  const text = [ask('dmesg'), ask('journalctl', '--dmesg', '--quiet', '--output=cat')].join('');
  if (text === '') return undefined;
  return /Under-?voltage detected/.test(text) ? 'earlier' : 'no';
}

function fromFlags(flags: number | undefined, bits: number): Seen {
  if (flags === undefined) return undefined;
  if (flags & bits) return 'now';
  return flags & (bits << EARLIER_SHIFT) ? 'earlier' : 'no';
}

/** What a file that holds a count says: `seen` if it is above 0. */
function fromCount(host: Host, path: string, seen: Seen): Seen {
  const text = read(host, path);
  if (!/^\d+$/.test(text)) return undefined;
  return Number(text) > 0 ? seen : 'no';
}

/** Other ARM boards are cooled by the kernel, which lowers their clock. */
function coolingStates(host: Host): Seen[] {
  return list(host, '/sys/class/thermal', /^cooling_device/)
    .filter((device) => read(host, `${device}/type`).includes('cpufreq'))
    .map((device) => fromCount(host, `${device}/cur_state`, 'now'));
}

/** Intel's CPUs count the times. */
function throttleCounts(host: Host): Seen[] {
  return list(host, '/sys/devices/system/cpu', /^cpu\d+$/)
    .flatMap((cpu) => list(host, `${cpu}/thermal_throttle`, /_throttle_count$/))
    .map((path) => fromCount(host, path, 'earlier'));
}
