import { userInfo } from 'node:os';
import { join } from 'node:path';
import { Failure } from '../base/errors.js';
import { savedRequest } from '../daemon/audio/setup/saved.js';
import type { DaemonOptions } from '../daemon/config/index.js';
import { loadNative, type Native } from '../daemon/native.js';
import { reachPipeWire } from '../daemon/restart.js';
import { IS_PACKAGED, THIS_PROGRAM } from '../daemon/systemd/unit.js';
import { checkCards, devicesToUse, route } from './audio.js';
import { checkCardHolders } from './cards.js';
import type { Finding, Host } from './finding.js';
import { checkAudioGroup, checkGovernor, checkNetplan, checkRealtime, checkSequencer } from './host.js';
import { checkKeys } from './keys.js';
import { checkLoad, commandToSetBuffer } from './load.js';
import { checkMixer } from './mixer.js';
import { checkPort, findRunningPedal, type RunningPedal } from './ports.js';
import { checkPower } from './power.js';
import { checkServices } from './services.js';

/** The command to go with a failure's message. */
const REMEDIES = {
  configuration: (message: string): string | undefined => {
    const [, path, line] = /^(\S+):(\d+): /m.exec(message) ?? [];
    return path && `${path.startsWith('/etc/') ? 'sudo ' : ''}nano +${line} ${path}`;
  },
  addon: (): string | undefined =>
    IS_PACKAGED ? undefined : `node ${join(THIS_PROGRAM.root, 'scripts/setup.js')}`,
  'audio device': (): string => 'sallen devices',
};

/** Runs every check. Those that need the configuration or the addon are left out if that one fails. */
export async function examine(readOptions: () => DaemonOptions, timeLoad: boolean): Promise<Finding[]> {
  const findings: Finding[] = [];
  const attempt = <T>(
    check: keyof typeof REMEDIES,
    action: () => T,
    describe: (result: T) => string,
  ): T | undefined => {
    try {
      const result = action();
      findings.push({ check, level: 'ok', message: describe(result) });
      return result;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      findings.push({ check, level: 'fail', message: error.message, remedy: REMEDIES[check](error.message) });
      return undefined;
    }
  };

  const options = attempt(
    'configuration',
    readOptions,
    ({ path }) => path ?? 'no file, so the defaults apply',
  );
  const native = attempt(
    'addon',
    loadAudio,
    () => `loads in Node ${process.versions.node} on ${process.arch}`,
  );
  const pedal = options && (await findRunningPedal(options.http.port));
  // A running pedal knows best, and the card that it holds would be missing from our own list.
  if (pedal) attempt('audio device', () => devicesInUse(pedal), String);
  const wouldUse =
    !pedal && options && native
      ? attempt(
          'audio device',
          () => devicesToUse(options),
          ({ message }) => message,
        )
      : undefined;
  if (options && native)
    findings.push(...(await checkCards(options, !!pedal)), ...(await checkMixer(options, !!pedal)));

  const host = thisHost();
  const stream = pedal?.audio.stream;
  findings.push(checkAudioGroup(host, !!stream), checkRealtime(host, stream?.realtime), checkGovernor(host));
  findings.push(...checkCardHolders(host), checkSequencer(host, pedal?.midi?.available));
  if (options) {
    findings.push(...checkKeys(options, host.user, pedal?.keys));
    findings.push(await checkPort('OSC', options.osc.port, pedal?.osc.port === options.osc.port));
    findings.push(await checkPort('HTTP', options.http.port, pedal !== undefined));
  }
  if (options && timeLoad) {
    const period = stream ?? wouldUse ?? savedRequest(options).settings;
    findings.push(checkLoad(period, commandToSetBuffer(pedal && options.http.port)));
  }
  // After the load, which is what makes a weak supply dip.
  return [...findings, ...checkPower(host), ...checkServices(), ...checkNetplan(host)];
}

/** As `sallen run` does, so that both see the same devices. */
function loadAudio(): Native {
  reachPipeWire();
  return loadNative();
}

function devicesInUse({ audio: { stream, reason } }: RunningPedal): string {
  if (!stream) throw new Failure(`the running sallen waits: ${reason}`);
  return `the running sallen plays ${route(stream.inputDevice, stream.outputDevice, stream.host)}`;
}

function thisHost(): Host {
  const uid = process.getuid?.() ?? 0;
  const gids = process.getgroups?.() ?? [];
  try {
    return { root: '/', user: userInfo().username, uid, gids };
  } catch {
    // A container may run us under a number that has no name.
    return { root: '/', user: String(uid), uid, gids };
  }
}
