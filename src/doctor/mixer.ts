import type { AudioSetupView, MixerView } from '../control/pedal/setup-status.js';
import { tryChoosing } from '../daemon/audio/device/choose.js';
import { devicesOf, scanOnce } from '../daemon/audio/device/survey.js';
import { faultsOf, readMixers } from '../daemon/audio/mixer/reading.js';
import { savedRequest } from '../daemon/audio/setup/saved.js';
import type { DaemonOptions } from '../daemon/config/index.js';
import { Failure } from '../base/errors.js';
import type { Finding } from './finding.js';
import { audioCommand } from './load.js';
import { askPedal } from './ports.js';

const check = 'mixer';

async function readHere(options: DaemonOptions): Promise<Omit<MixerView, 'mending'> | undefined> {
  const { settings, seen } = savedRequest(options);
  try {
    const choice = tryChoosing(devicesOf(scanOnce()), settings, { seen });
    const readings = choice ? await readMixers(choice) : [];
    return {
      faults: readings.flatMap(faultsOf),
      readable: readings.some(({ needs }) => needs.length > 0),
      left: false,
    };
  } catch (error) {
    // The check of the audio device has said it.
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** The mixers of the devices that sallen plays or would play. No finding where there is none to read. */
export async function checkMixer(options: DaemonOptions, isRunning: boolean): Promise<Finding[]> {
  const { port } = options.http;
  const mixer = isRunning ? (await askPedal<AudioSetupView>(port, 'audio'))?.mixer : await readHere(options);
  if (!mixer?.readable) return [];
  if (mixer.faults.length === 0)
    return [{ check, level: 'ok', message: 'nothing is muted, turned down or monitored directly' }];
  return mixer.faults.map(({ text, controls }) => {
    const message = `${text} See ${controls.join(', ')}`;
    if (mixer.left) return { check, level: 'ok', message: `${message}. You chose to leave it so` };
    const remedy = `${audioCommand(port)} --mend`;
    return { check, level: 'warn', message: isRunning ? message : `${message}. Start sallen, then`, remedy };
  });
}
