// Neither fault can be caused here, so a folder stands for /, and a key that is no path is a program.
// The names are those of the kernel's drivers.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { checkPower } from '../../src/doctor/power.js';
import { scratchDir } from '../support/scratch.js';

const flags = (digits: string) => ({ vcgencmd: `throttled=0x${digits}` });
const DIP = 'hwmon hwmon1: Undervoltage detected!\nhwmon hwmon1: Voltage normalised';
const sensor = (name: string, alarm: number) => ({
  '/sys/class/hwmon/hwmon1/name': name,
  '/sys/class/hwmon/hwmon1/in0_lcrit_alarm': alarm,
});
const cooler = (type: string, state: number) => ({
  '/sys/class/thermal/cooling_device0/type': type,
  '/sys/class/thermal/cooling_device0/cur_state': state,
});
const intel = (count: number) => ({
  '/sys/devices/system/cpu/cpu0/thermal_throttle/core_throttle_count': 0,
  '/sys/devices/system/cpu/cpu1/thermal_throttle/package_throttle_count': count,
});

test.each<[string, Record<string, string | number>, RegExp[]]>([
  ['a healthy Pi', flags('0'), [/^ok power supply/, /^ok throttling/]],
  ['a Pi on a weak supply', flags('50005'), [/^warn .* there is under/, /^warn .* is being .* supply/]],
  ['a Pi whose supply once dipped', flags('50000'), [/^warn .* has been under/, /^warn .* has been/]],
  ['a hot Pi', flags('80008'), [/^ok power/, /^warn .* is being .* fan/]],
  ['a Pi with the sensor alone', sensor('rpi_volt', 1), [/^warn .* there is under/]],
  ['a sensor that saw what the flags lost', { ...flags('0'), ...sensor('rpi_volt', 1) }, [/^warn/, /^ok/]],
  ['a board that lowers its clock', cooler('cpufreq-cpu0', 2), [/^warn throttling .* is being/]],
  ['a laptop that was hot', intel(12), [/^warn throttling .* has been/]],
  ['a cool laptop', intel(0), [/^ok throttling/]],
  ['a running fan and another sensor', { ...cooler('pwm-fan', 3), ...sensor('nct6775', 1) }, []],
  ['flags that cannot be read', { vcgencmd: 'VCHI initialization failed' }, []],
  ['a dip that only the log holds', { ...sensor('rpi_volt', 0), dmesg: DIP }, [/^warn .* has been under/]],
  [
    'a dip in the journal',
    { ...sensor('rpi_volt', 0), journalctl: 'Under-voltage detected! (0x00050005)' },
    [/^warn .* has been under/],
  ],
  ['a clean log', { ...sensor('rpi_volt', 0), dmesg: 'Booting Linux' }, [/^ok .* reports no/]],
  ['a log that may not be read', sensor('rpi_volt', 0), [/^ok .* just now.*sudo/]],
])('it reports only what the kernel shows of %s', (_, files, expected) => {
  const root = scratchDir();
  for (const [path, text] of Object.entries(files).filter(([key]) => key.startsWith('/'))) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  const findings = checkPower({ root, user: 'player', uid: 1000, gids: [] }, (program) =>
    files[program]?.toString(),
  );
  expect(findings.map(({ level, check, message }) => `${level} ${check} ${message}`)).toEqual(
    expected.map((pattern) => expect.stringMatching(pattern)),
  );
});
