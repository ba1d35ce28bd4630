/** The built daemon with USB interfaces under each Debian's own udev, ALSA profiles, PipeWire and WirePlumber. */

import { describe, expect, test } from 'vitest';
import { runInAlsaVm } from '../support/alsa-vm.js';
import { USB_MODULES } from '../support/interfaces.js';
import { shell } from '../support/package.js';
import { debianWith, INSTALL } from './debian-root.js';

const PACKAGES = 'pipewire pipewire-jack wireplumber alsa-ucm-conf udev dbus usbip libportaudio2 nodejs';
const STEREO = ['uca202', 'umc202hd', 'scarlett-2i2', 'motu-m2'];
const DESKTOP = 'test/platforms/desktop.js';
const SCRIPT = `node ${DESKTOP} ${STEREO.join(' ')} rocksmith`;
const OPTIONS = { modules: USB_MODULES, seconds: 3000 };

async function onDebian13(): Promise<string> {
  const root = await debianWith('desktop', `${INSTALL} ${PACKAGES}`);
  const parts = `dist build/sallen.node package.json node_modules test/slow/audio ${DESKTOP}`;
  await shell('.', `rm -rf ${root}/opt/* && cp -a --parents ${parts} ${root}/opt`);
  const mounts = 'for folder in dev proc sys run tmp var; do mount --rbind /$folder $folder; done';
  return runInAlsaVm(`${mounts}; chroot . sh -c 'cd /opt && ${SCRIPT}'`, { ...OPTIONS, cwd: root });
}

const port = (card: string, name: string) => expect.stringMatching(`^${card} / .*(${name})$`);

describe.each([
  ["this host's Debian", () => runInAlsaVm(SCRIPT, OPTIONS)],
  ['Debian 13', onDebian13],
])('on %s', (_, boot) => {
  test('each interface is taken with no flag, input 1 first, and is linked to its own outputs', async () => {
    const facts = JSON.parse(/^facts (.*)/m.exec(await boot())![1]);
    expect(facts.alone).toContain('would howl');
    for (const name of [...STEREO, 'rocksmith'])
      expect(facts[name], name).toMatchObject({ stream: { host: 'PipeWire' }, listed: 1, client: 'sallen' });
    for (const { id, links } of STEREO.map((name) => facts[name])) {
      expect(links).toEqual({
        in_0: port(id, '(Input|In) 1.*:capture_MONO|capture_FL'),
        in_1: port(id, '(Input|In) 2.*:capture_MONO|capture_FR'),
        out_0: port(id, 'playback_FL'),
        out_1: port(id, 'playback_FR'),
      });
    }
    expect(facts.rocksmith.links).toEqual({
      in_0: port(facts.rocksmith.id, 'capture_MONO'),
      out_0: port('Loopback', 'playback_FL'),
      out_1: port('Loopback', 'playback_FR'),
    });
  });
});
