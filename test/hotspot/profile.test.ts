import { chmodSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFile } from '../support/scratch.js';

/** nmcli 1.52 does this about once in twenty calls, and nothing makes it do so on demand. */
const FORGETFUL_NMCLI = `#!/bin/sh
echo >>"$0.calls"
printf '%s\\n' connection.interface-name:wlan0 802-11-wireless.ssid:pedal 802-11-wireless.channel:0
if [ "$(wc -l <"$0.calls")" -gt 2 ]; then password='long enough'; fi
echo "802-11-wireless-security.psk:$password"
`;

test('a password that nmcli leaves out is asked for again', async () => {
  const nmcli = scratchFile('nmcli', FORGETFUL_NMCLI);
  chmodSync(nmcli, 0o755);
  vi.stubEnv('PATH', `${dirname(nmcli)}:${process.env.PATH}`);
  const getuid = vi.spyOn(process, 'getuid').mockReturnValue(0);
  onTestFinished(() => {
    getuid.mockRestore();
    vi.unstubAllEnvs();
  });
  const { readProfile } = await import('../../src/hotspot/profile.js');
  expect(readProfile()).toEqual({ name: 'pedal', password: 'long enough', device: 'wlan0', channel: 0 });
});
