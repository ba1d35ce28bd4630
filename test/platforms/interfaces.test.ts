/** The built daemon with USB interfaces under each Debian's own udev, ALSA profiles, PipeWire and WirePlumber. */

import { describe, expect, test } from 'vitest';
import { runInAlsaVm } from '../support/alsa-vm.js';
import { USB_MODULES } from '../support/interfaces.js';
import { shell } from '../support/package.js';
import { debianWith, INSTALL } from './debian-root.js';

const PACKAGES = 'pipewire pipewire-jack wireplumber alsa-ucm-conf udev dbus usbip libportaudio2 nodejs';
const SCRIPT = 'node test/slow/audio/desktop.js uca202 umc202hd scarlett-2i2 motu-m2 rocksmith';
const OPTIONS = { modules: USB_MODULES, seconds: 3000 };

async function onDebian13(): Promise<string> {
  const root = await debianWith('desktop', `${INSTALL} ${PACKAGES}`);
  const parts = 'dist build/sallen.node package.json node_modules test/slow/audio';
  await shell('.', `rm -rf ${root}/opt/* && cp -a --parents ${parts} ${root}/opt`);
  const mounts = 'for folder in dev proc sys run tmp var; do mount --rbind /$folder $folder; done';
  return runInAlsaVm(`${mounts}; chroot . sh -c 'cd /opt && ${SCRIPT}'`, { ...OPTIONS, cwd: root });
}

describe.each([
  ["this host's Debian", () => runInAlsaVm(SCRIPT, OPTIONS)],
  ['Debian 13', onDebian13],
])('on %s', (_, boot) => {
  test('each interface is taken with no flag, input 1 first, and is linked to its own outputs', async () => {
    const { alone, rocksmith, ...interfaces } = JSON.parse(/^facts (.*)/m.exec(await boot())![1]);
    expect(alone).toContain('would howl');
    expect(rocksmith.links).toContainEqual(
      expect.stringMatching(/^sallen:out_0 > (Built-in Audio|Loopback)/),
    );
    expect(Object.keys(interfaces)).toHaveLength(4);
    for (const { id, links, listed, client } of Object.values<typeof rocksmith>(interfaces)) {
      const own = links.filter((link: string) => link.includes(id));
      expect([listed.length, client]).toEqual([1, 'sallen']);
      expect(own).toEqual(
        expect.arrayContaining([
          expect.stringMatching(/((Input|In) 1.*:capture_MONO|capture_FL) > sallen:in_0/),
          expect.stringMatching(/((Input|In) 2.*:capture_MONO|capture_FR) > sallen:in_1/),
          expect.stringMatching(/^sallen:out_0 > .*:playback_FL/),
          expect.stringMatching(/^sallen:out_1 > .*:playback_FR/),
        ]),
      );
    }
  });
});
