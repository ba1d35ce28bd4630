import { troubleOf } from '../../base/errors.js';
import { explain, type Trouble } from '../../base/trouble.js';
import { deviceName, isDevice } from '../mapping/control.js';
import type { MidiStatus } from '../pedal/status.js';
import type { Pedal } from '../pedal/index.js';
import type { Closable } from './connections.js';
import { Patchbay } from './patchbay.js';
import { VIRTUAL_PORT, type Claim } from './ports.js';
import { Router } from './router.js';
import { devicePorts, loadLibrary } from './sequencer.js';
import type { MidiSettings } from './settings.js';

export interface MidiPorts {
  available: boolean;
  /** While not available: the cause and the remedy. */
  reason: string | null;
  /** By the names that the configuration takes. */
  inputs: string[];
  outputs: string[];
}

export interface Midi extends Closable {
  configure(settings: MidiSettings): void;
  status(): MidiStatus;
}

const POLL_MS = 250;

function unavailable(trouble: Trouble): string {
  return `No MIDI: ${explain(trouble)}`;
}

export function listMidiPorts(): MidiPorts {
  try {
    const library = loadLibrary();
    const [inputs, outputs] = [library.getInputs(), library.getOutputs()].map((ports) =>
      devicePorts(ports).map(deviceName),
    );
    return { available: true, reason: null, inputs, outputs };
  } catch (error) {
    return { available: false, reason: unavailable(troubleOf(error)), inputs: [], outputs: [] };
  }
}

/** Never fails: without a sequencer it says so once, and waits for one. */
export function startMidi(pedal: Pedal, settings: MidiSettings, claim: Claim): Midi {
  const router = new Router(pedal, settings);
  let ports: Patchbay | undefined;
  let trouble: Trouble | undefined;

  const poll = (): void => {
    try {
      ports ??= new Patchbay(router, pedal.log, claim);
      ports.update();
      trouble = undefined;
    } catch (error) {
      if (!trouble) pedal.log.warn(unavailable(troubleOf(error)));
      trouble = troubleOf(error);
    }
  };
  const timer = setInterval(poll, POLL_MS);
  poll();

  return {
    configure: (next) => {
      router.settings = next;
    },
    status: () => {
      const [inputs, feedback] = [ports?.inputs.devices() ?? [], ports?.outputs.devices() ?? []];
      const clock = router.deviceOf(router.clock.source()) ?? null;
      const missing = (key: string, names: readonly string[], open: string[]): Trouble[] =>
        names
          .filter((name) => !trouble && !open.some((device) => isDevice(device, name)))
          .map((name) => ({ cause: 'midi-missing', name, detail: key }));
      const troubles = [
        ...(ports?.problems() ?? []),
        ...missing('inputs', router.settings.inputs ?? [], [...inputs, VIRTUAL_PORT]),
        ...missing('feedback', router.settings.feedback, feedback),
      ];
      return {
        available: !trouble,
        reason: trouble ? unavailable(trouble) : null,
        trouble,
        inputs,
        feedback,
        port: ports?.address ?? null,
        clock,
        problems: troubles.map(explain),
        troubles,
      };
    },
    close: () => {
      clearInterval(timer);
      ports?.close();
      router.feedback.close();
    },
  };
}
