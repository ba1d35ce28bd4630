/** A Raspberry Pi's voltage sensor. Its driver asks the firmware every 2 s, and clears the firmware's flag each time. */

import type { Log } from '../base/log.js';
import { type Files, HERE, list, read } from './audio/device/cards.js';

const EVERY_MS = 1000;

export const WEAK_SUPPLY =
  'which slows the CPU and drops USB devices. Use a stronger supply and a shorter cable';

/** Whether the voltage was too low in the last 2 s. Undefined where there is no such sensor. */
export function isUnderVoltage(files: Files): boolean | undefined {
  const sensor = list(files, '/sys/class/hwmon', /^hwmon/).find(
    (each) => read(files, `${each}/name`) === 'rpi_volt',
  );
  return sensor === undefined ? undefined : read(files, `${sensor}/in0_lcrit_alarm`) === '1';
}

/** Logs each dip. The service may not read the kernel's log, and the sensor may appear after it has started. */
export function watchVoltage(log: Pick<Log, 'warn'>, files = HERE): void {
  if (!read(files, '/proc/device-tree/model').startsWith('Raspberry Pi')) return;
  let wasLow: boolean | undefined;
  setInterval(() => {
    const isLow = isUnderVoltage(files);
    if (isLow && !wasLow) log.warn(`There is under-voltage, ${WEAK_SUPPLY}.`);
    wasLow = isLow;
  }, EVERY_MS).unref();
}
