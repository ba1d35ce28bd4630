import type { Log } from '../../base/log.js';
import type { Trouble } from '../../base/trouble.js';
import { deviceName } from '../mapping/control.js';
import { Connections, type Closable } from './connections.js';
import { openInput, openOutput, VIRTUAL_PORT, type Claim } from './ports.js';
import type { Router } from './router.js';
import { among } from './settings.js';
import { addressOf, devicePorts, loadLibrary, readWiring, type MidiWiring } from './sequencer.js';

function virtualPorts(wiring: MidiWiring | undefined): string[] {
  return [...(wiring ?? [])].filter(([, { name }]) => name === VIRTUAL_PORT).map(([address]) => address);
}

/** The virtual port, and every device that the settings ask for as it comes and goes. */
export class Patchbay {
  readonly inputs: Connections;
  readonly outputs: Connections;
  readonly address: string | undefined;
  private readonly library = loadLibrary();
  private readonly virtual: Closable;
  private seen: string | undefined;

  constructor(
    private readonly router: Router,
    log: Log,
    claim: Claim,
  ) {
    const host = { library: this.library, router, log, claim };
    this.inputs = new Connections('input', (port) => openInput(host, port), log);
    this.outputs = new Connections('feedback', (port) => openOutput(host, port), log);
    const others = virtualPorts(readWiring());
    this.virtual = openInput(host, VIRTUAL_PORT);
    this.address = virtualPorts(readWiring()).find((address) => !others.includes(address));
  }

  problems(): Trouble[] {
    return [...this.inputs.problems(), ...this.outputs.problems()];
  }

  update(): void {
    const { settings } = this.router;
    const wiring = readWiring();
    // Listing ports makes and ends an ALSA client, which other programs hear of: list only after a change.
    const seen = wiring && JSON.stringify([[...wiring], settings]);
    const retry = this.inputs.retryIsDue || this.outputs.retryIsDue;
    if (seen !== undefined && seen === this.seen && !retry) return;

    // What is connected to the virtual port would be heard twice.
    const patched = wiring?.get(this.address ?? '')?.peers ?? [];
    const wanted = (port: string): boolean =>
      among(settings.inputs ?? [''], deviceName(port)) &&
      !among(settings.ignore, deviceName(port)) &&
      !patched.includes(addressOf(port));
    const inputsChanged = this.inputs.update(devicePorts(this.library.getInputs()).filter(wanted), wiring);
    const outputs = settings.feedback.length > 0 ? devicePorts(this.library.getOutputs()) : [];
    const answered = (port: string): boolean =>
      among(settings.feedback, deviceName(port)) && addressOf(port) !== this.address;
    const outputsChanged = this.outputs.update(outputs.filter(answered), wiring);
    // A second replug undoes what was just done, and leaves the wiring looking as if nothing had changed.
    this.seen = inputsChanged || outputsChanged ? undefined : seen;
  }

  close(): void {
    for (const each of [this.outputs, this.inputs, this.virtual]) each.close();
  }
}
