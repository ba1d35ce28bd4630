/** Starts everything that turns the knobs. None of it depends on an audio device. */

import { Bluetooth } from '../control/bluetooth/index.js';
import { startMidi } from '../control/midi/index.js';
import { NetworkPolicy } from '../control/network.js';
import { advertise } from '../control/osc/advertise.js';
import { startOsc } from '../control/osc/index.js';
import { createOscQuery } from '../control/osc/query/index.js';
import type { Pedal } from '../control/pedal/index.js';
import { startWeb } from '../control/web/index.js';
import { createBackups } from './backup/index.js';
import type { Overlay } from './backup/overlay.js';
import type { Config } from './config/index.js';
import { loadNative } from './native.js';
import { openAccess } from './state/access.js';
import type { KeptState } from './state/index.js';

export interface Controls {
  /** Takes up everything but a change of ports or of network. */
  configure(config: Config): void;
  close(): Promise<void>;
}

export async function startControls(pedal: Pedal, overlay: Overlay, state: KeptState): Promise<Controls> {
  const { config } = overlay;
  const { log } = pedal;
  const policy = new NetworkPolicy(config.network);
  const osc = await startOsc(pedal, config.osc, policy);
  const midi = startMidi(pedal, config.midi, (name) => loadNative().claimMidiClients(name));
  const bluetooth = new Bluetooth();
  const web = await startWeb({
    pedal,
    port: config.http.port,
    policy,
    query: createOscQuery(osc),
    midi,
    osc,
    bluetooth,
    access: openAccess(state.dir, log),
    backups: createBackups(pedal, state, overlay),
  }).catch(async (error: unknown) => {
    midi.close();
    await osc.close();
    throw error;
  });
  log.info(`OSC is on port ${osc.port}, and the panel at http://localhost:${web.port}/`);
  if (!policy.lan)
    log.info('Only this host can reach them. To let a phone in, add --lan, or set lan = true in [network].');
  const mdns = policy.lan ? advertise({ oscPort: osc.port, httpPort: web.port, policy, log }) : undefined;

  return {
    configure(next) {
      midi.configure(next.midi);
      osc.configure(next.osc);
    },
    async close() {
      midi.close();
      bluetooth.endScan();
      await Promise.all([osc.close(), web.close(), mdns?.close()]);
    },
  };
}
