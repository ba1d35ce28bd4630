/** Wires the pedal together, and sees it through signals to the end of the process. */

import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { AudioStatus } from '../control/pedal/audio-status.js';
import { messageOf } from '../base/errors.js';
import { Keys } from '../control/keys/index.js';
import { createPedal, type Pedal } from '../control/pedal/index.js';
import { shutdownSocket } from '../control/pedal/shutdown.js';
import { ParameterStore } from '../control/pedal/store.js';
import { Engine } from './audio/engine.js';
import { pipeWireEnvironment } from './audio/device/servers.js';
import { Mixer } from './audio/mixer/index.js';
import { Setup } from './audio/setup/index.js';
import type { AudioThread } from './audio/thread/start.js';
import { Overlay } from './backup/overlay.js';
import type { Config, DaemonOptions } from './config/index.js';
import { FaultRecord } from './faults.js';
import { createLog } from './log.js';
import { loadNative } from './native.js';
import { type Handover, replaceProcess, takeHandover } from './restart.js';
import { statePaths } from './state/format.js';
import { keepState } from './state/index.js';
import { createNotifier } from './systemd/notifier.js';
import { watchVoltage } from './voltage.js';

/** With the log's own limit, this keeps the way out under a second. */
const CLOSE_MS = 700;

export interface DaemonSetup {
  thread: AudioThread;
  /** Reads the configuration and the flags; called again on SIGHUP. */
  readOptions(): DaemonOptions;
  /** Plays the built-in riff in place of an input. */
  demo?: boolean;
  /** Logged first. */
  notice?: string | undefined;
}

function configure({ presets, mapper }: Pedal, config: Config): void {
  presets.configure(config.presets);
  mapper.configure(config.mappings, config.midi);
}

function setKnobs(pedal: Pedal, { preset, set }: DaemonOptions, handover: Handover | undefined): void {
  if (handover) return pedal.store.set(handover.parameters, 'state');
  if (preset !== undefined) pedal.presets.recall(preset);
  pedal.store.set(set, 'flags');
}

function needsRestart(running: DaemonOptions, next: DaemonOptions): boolean {
  const fixed = ({ audio, osc, http, network, stateDir }: DaemonOptions): unknown => [
    [audio, network, stateDir],
    [osc.port, http.port],
  ];
  return !isDeepStrictEqual(fixed(running), fixed(next));
}

function describe({ stream, reason }: AudioStatus): string {
  if (!stream) return `Waiting for audio. ${reason}`;
  return `Playing through ${stream.outputDevice} (${stream.host}), ${stream.latencyMs.toFixed(1)} ms`;
}

/** Resolves once the controls are up. From then on the process ends only on SIGINT or SIGTERM. */
export async function runDaemon(setup: DaemonSetup): Promise<void> {
  // A signal that comes while starting is answered when there is something to answer it with.
  const stopAsked = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  let reloadIsDue = false;
  let onHangUp = (): void => void (reloadIsDue = true);
  process.on('SIGHUP', () => onHangUp());

  const options = setup.readOptions();
  const native = loadNative();
  const handover = takeHandover();
  const faults = new FaultRecord();
  const log = createLog(options.log.level, (message) => faults.note(message));
  if (setup.notice) log.info(setup.notice);
  if (options.path) log.info(`The configuration is ${options.path}`);
  const engine = new Engine(
    setup.thread,
    {
      outputOnly: !!setup.demo,
      known: handover?.known,
      wasStuck: handover?.wasStuck,
      stateDir: options.stateDir,
    },
    log,
  );
  const isPedal = shutdownSocket() !== undefined;
  const mixer = new Mixer(engine, isPedal, log);
  const audioSetup = new Setup(engine, mixer, options.audioLayers, log);
  const notifier = createNotifier(
    (path, text) => native.sendDatagram(path, text),
    () => engine.isAlive,
  );
  const pedal = createPedal(
    new ParameterStore((targets) => engine.targets.publish(targets)),
    engine.monitor,
    log,
  );
  pedal.store.hasRiff = !!setup.demo;
  pedal.audioSetup = audioSetup;
  pedal.faults = faults;
  const keys = (pedal.keys = new Keys(pedal, native));

  const services: { close(): Promise<void> }[] = [keys, mixer];
  let closing: Promise<unknown> | undefined;
  const close = (): Promise<unknown> => {
    const closed = (): Promise<unknown> =>
      Promise.allSettled([engine.stop(), ...services.map((each) => each.close())]);
    return (closing ??= Promise.race([closed(), sleep(CLOSE_MS)]).then(() => log.drain()));
  };
  const restart = async (why: string, environment: NodeJS.ProcessEnv = {}): Promise<void> => {
    if (closing) return;
    log.warn(`${why} Starting over, with the knobs where they are.`);
    let stopped = false;
    void stopAsked.then(() => (stopped = true));
    await close();
    const { known, isAlive } = engine;
    if (!stopped)
      replaceProcess(environment, { known, parameters: pedal.store.values(), wasStuck: !isAlive });
  };

  try {
    const overlay = new Overlay(options);
    overlay.follow((config) => configure(pedal, config));
    pedal.store.set(options.parameters, 'config');
    if (isPedal && !existsSync(statePaths(options.stateDir).current)) engine.seen.restore([]);
    const state = await keepState(options.stateDir, pedal, [overlay, keys, audioSetup, engine.seen]);
    services.push(state, faults);
    faults.open(options.stateDir);
    watchVoltage(log);
    audioSetup.begin();
    setKnobs(pedal, options, handover);
    // Loaded only now, while the Worker is warming up on another core.
    const controls = await (await import('./controls.js')).startControls(pedal, overlay, state);
    services.push(controls);
    overlay.follow((config) => controls.configure(config));
    overlay.follow((config) => keys.configure(config));
    onHangUp = () => {
      if (closing) return;
      notifier.reloading();
      try {
        const next = setup.readOptions();
        overlay.reload(next);
        log.setLevel(next.log.level);
        log.info('Reloaded the configuration.');
        if (needsRestart(options, next))
          log.warn('Changes to audio, ports, network or state apply at the next start.');
      } catch (error) {
        log.error(`Kept the old configuration. ${messageOf(error)}`);
      }
      notifier.ready();
    };
  } catch (error) {
    await close();
    throw error;
  }

  // A fault in a control must not stop the sound, which does not need this thread.
  process.on('uncaughtException', (error) =>
    log.error(`This is a bug in sallen: ${error.stack ?? messageOf(error)}`),
  );
  engine.start({
    onChange() {
      const status = engine.monitor.status();
      notifier.status(describe(status));
      const environment = status.stream || engine.known ? undefined : pipeWireEnvironment();
      if (environment) void restart('PipeWire has started.', environment);
    },
    onStuck: (cause) => void restart(`The audio thread ${cause}`),
  });
  mixer.start();
  notifier.ready();
  if (reloadIsDue) onHangUp();

  void stopAsked.then(async () => {
    notifier.stopping();
    log.info('Stopping.');
    await close();
    native.exitNow(0);
  });
}
