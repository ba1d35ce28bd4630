// The built daemon with USB interfaces, under this host's udev, ALSA profiles, PipeWire and WirePlumber.
// Leave the host to it. On a starved emulator the daemon can report a hung audio thread, and start over.
import { expect, test } from 'vitest';
import { runInAlsaVm } from '../support/alsa-vm.js';
import { USB_MODULES } from '../support/interfaces.js';

const STEREO = ['uca202', 'umc202hd', 'scarlett-2i2', 'motu-m2'];
const SCRIPT = `node test/platforms/desktop.js ${STEREO.join(' ')} rocksmith`;

const port = (card: string, name: string) => expect.stringMatching(`^${card} / .*(${name})$`);

test('each interface is taken with no flag, input 1 first, and is linked to its own outputs', async () => {
  const printed = await runInAlsaVm(SCRIPT, { modules: USB_MODULES, seconds: 3000 });
  const facts = JSON.parse(/^facts (.*)/m.exec(printed)![1]);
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
