/** The thin shell between easymidi's ports and the router. patches/easymidi.patch adds the raw bytes. */

import type { EventEmitter } from 'node:events';
import { messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { deviceName } from '../mapping/control.js';
import type { Closable } from './connections.js';
import type { Router } from './router.js';
import { addressOf, usbSocketOf, type MidiLibrary } from './sequencer.js';
import { Timeline } from './timeline.js';

/** The port to which a sequencer connects. */
export const VIRTUAL_PORT = 'sallen';

/** Gives this name, and the longest queue, to the sequencer clients that RtMidi has just opened. */
export type Claim = (name: string) => void;

export interface MidiHost {
  readonly library: MidiLibrary;
  readonly router: Router;
  readonly log: Log;
  readonly claim: Claim;
}

export function openInput({ library, router, log, claim }: MidiHost, port: string): Closable {
  const input: EventEmitter & Closable = new library.Input(port, port === VIRTUAL_PORT);
  // Each port is a client of its own. Only one has the bare name, so that `aconnect X sallen` finds that.
  claim(port === VIRTUAL_PORT ? VIRTUAL_PORT : 'sallen input');
  const address = addressOf(port);
  const receiver = router.connect(deviceName(port), { address, usbSocket: usbSocketOf(address) });
  const timeline = new Timeline();
  let warned = false;
  input.on('bytes', (bytes: number[], deltaSeconds: number) => {
    // An exception that reached the addon would abort the process.
    try {
      receiver.receive(bytes, timeline.next(deltaSeconds));
    } catch (error) {
      if (!warned) log.error(`A MIDI message from ${deviceName(port)} failed: ${messageOf(error)}`);
      warned = true;
    }
  });
  return {
    close: () => {
      input.close();
      // The addon never lets go of an input, so that would keep all that its listener holds.
      input.removeAllListeners();
      receiver.close();
    },
  };
}

export function openOutput({ library, router, log, claim }: MidiHost, port: string): Closable {
  const output = new library.Output(port) as InstanceType<MidiLibrary['Output']> & {
    sendBytes(bytes: number[]): void;
  };
  claim('sallen feedback');
  const send = (bytes: number[]): void => {
    try {
      output.sendBytes(bytes);
    } catch (error) {
      log.debug(`MIDI feedback to ${deviceName(port)} failed: ${messageOf(error)}`);
    }
  };
  const feedback = router.feedback.connect(deviceName(port), send, addressOf(port));
  return {
    close: () => {
      feedback.close();
      output.close();
    },
  };
}
