import { expect, onTestFinished, vi } from 'vitest';
import type { AudioMonitor } from '../../src/control/pedal/audio-status.js';
import type { LearnOptions } from '../../src/control/mapping/mapper.js';
import { mappingSchema } from '../../src/control/mapping/schema.js';
import { Router } from '../../src/control/midi/router.js';
import { midiSchema } from '../../src/control/midi/settings.js';
import { createPedal } from '../../src/control/pedal/index.js';
import { ParameterStore } from '../../src/control/pedal/store.js';

export function fromHex(text: string): number[] {
  return text.split(' ').map((byte) => parseInt(byte, 16));
}

/**
 * Everything from MIDI bytes to the targets of the audio thread, set up as a configuration file would.
 * Time stands still until the test calls `wait`.
 */
export function midiRig(map: object[] = [], midi: object = {}) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let targets: Float64Array = new Float64Array();
  const store = new ParameterStore((published) => (targets = published));
  const logged: string[] = [];
  const note = (line: string) => void logged.push(line);
  const pedal = createPedal(store, {} as AudioMonitor, { debug: note, info: note, warn: note, error: note });
  const settings = midiSchema.parse(midi);
  pedal.mapper.configure(mappingSchema.array().parse(map), settings);
  const router = new Router(pedal, settings);

  const plug = (device: string, usbSocket?: string) => {
    const receiver = router.connect(device, { usbSocket });
    /** Each message is bytes, or bytes in hexadecimal. */
    const send = (...messages: (string | number[])[]) => {
      for (const each of messages)
        receiver.receive(typeof each === 'string' ? fromHex(each) : each, performance.now());
    };
    /** Sends values of one controller on channel 1, 20 ms apart. */
    const turn = (controller: number, ...values: number[]) => {
      for (const value of values) {
        send([0xb0, controller, value]);
        vi.advanceTimersByTime(20);
      }
    };
    /** Sends each message, and waits where a number of milliseconds stands. */
    const play = (...steps: (string | number[] | number)[]) => {
      for (const step of steps) {
        if (typeof step === 'number') vi.advanceTimersByTime(step);
        else send(step);
      }
    };
    return { send, turn, play, unplug: receiver.close };
  };
  return {
    ...pedal,
    ...plug('Pedal'),
    pedal,
    router,
    plug,
    logged,
    targets,
    wait: (ms: number) => void vi.advanceTimersByTime(ms),
    effect: () => pedal.mapper.lastMessage?.effect,
  };
}

/** Every whole number from one to the other, both included. */
export function sweep(from: number, to: number): number[] {
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => from + i * Math.sign(to - from));
}

export type Rig = ReturnType<typeof midiRig>;

/** Arms learn, plays, and waits for the result. Whatever is learned must survive being stored. */
export async function learn(rig: Rig, target: string, play: (rig: Rig) => void, options?: LearnOptions) {
  const learning = rig.mapper.learn(target, options);
  play(rig);
  // Only a last resort takes longer.
  for (let ms = 0; ms < 6500 && rig.mapper.learning; ms += 100) rig.wait(100);
  expect(rig.mapper.learning).toBeNull();
  const learned = await learning;
  const stored = JSON.parse(JSON.stringify(rig.mapper.learned()));
  expect(mappingSchema.array().parse(stored)).toEqual(rig.mapper.learned());
  return learned;
}
