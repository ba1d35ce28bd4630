/** Under-voltage and throttling, where the kernel shows them. Where it does not, there is no finding. */

import { list, read } from '../daemon/audio/device/cards.js';
import type { Finding, Host } from './finding.js';

/** The Raspberry Pi firmware's flags. The same bits, 16 higher, say that it has happened earlier. */
const UNDER_VOLTAGE = 0b0001;
const THROTTLED = 0b1110;
const EARLIER_SHIFT = 16;

/** `undefined` where the kernel does not say. */
type Seen = 'now' | 'earlier' | 'no' | undefined;

export function checkPower(host: Host): Finding[] {
  const flags = readFirmwareFlags(host);
  const voltage = worstOf([fromFlags(flags, UNDER_VOLTAGE), ...voltageAlarms(host)]);
  const throttling = worstOf([fromFlags(flags, THROTTLED), ...coolingStates(host), ...throttleCounts(host)]);
  const supply = 'which slows the CPU and drops USB devices. Use a stronger supply and a shorter cable';
  const cause =
    voltage === 'now' || voltage === 'earlier' ? 'Mend the power supply first' : 'Give it air or a fan';
  return [
    ...describe('power supply', voltage, {
      no: 'the kernel reports no under-voltage',
      now: `there is under-voltage, ${supply}`,
      earlier: `there has been under-voltage since the host started, ${supply}`,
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

/** The firmware's folder lies at the top or under the SoC's, and its name differs between models. */
function readFirmwareFlags(host: Host): number | undefined {
  const top = '/sys/devices/platform';
  const folders = [top, ...list(host, top, /^soc/)].flatMap((parent) => list(host, parent, /firmware$/));
  return folders.map((folder) => parseInt(read(host, `${folder}/get_throttled`), 16)).find(Number.isInteger);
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

/** The Pi's voltage sensor, whose alarm covers the last two seconds. */
function voltageAlarms(host: Host): Seen[] {
  return list(host, '/sys/class/hwmon', /^hwmon/)
    .filter((sensor) => read(host, `${sensor}/name`) === 'rpi_volt')
    .map((sensor) => fromCount(host, `${sensor}/in0_lcrit_alarm`, 'now'));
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
