/** Stand-ins for input devices and LEDs, for a host with no uinput. test/slow/keys has the kernel's own. */

import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { WORD_BYTES } from '../../src/control/keys/events.js';
import { keyName } from '../../src/control/keys/names.js';
import { scratchDir } from './scratch.js';

/** capabilities/key of a USB keyboard, and of a gpio-key with KEY_PAGEDOWN. */
const KEYBOARD = '1000000000007 ff9f207ac14057ff febeffdfffefffff fffffffffffffffe';
const ONE_KEY = '200000000000 0';

/** A struct input_event. `timeMs` is on CLOCK_MONOTONIC. */
export function inputEvent(type: number, code: number, value: number, timeMs: number): Buffer {
  const micros = Math.round(timeMs * 1000);
  const bytes = Buffer.alloc(2 * WORD_BYTES + 8);
  bytes.writeUInt32LE(Math.floor(micros / 1e6), 0);
  bytes.writeUInt32LE(micros % 1e6, WORD_BYTES);
  bytes.writeUInt16LE(type, 2 * WORD_BYTES);
  bytes.writeUInt16LE(code, 2 * WORD_BYTES + 2);
  bytes.writeInt32LE(value, 2 * WORD_BYTES + 4);
  return bytes;
}

function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, file)), { recursive: true });
    fs.writeFileSync(join(folder, file), `${text}\n`);
  }
}

/** A folder laid out as /sys and /dev are, with a FIFO for each device. Start the daemon with `env`. */
export function fakeInputs(root = scratchDir()) {
  let count = 0;
  for (const folder of ['dev/input', 'sys/class/input'])
    fs.mkdirSync(join(root, folder), { recursive: true });

  function plug(name: string, { socket = '', letters = true } = {}) {
    const number = count++;
    const bus = socket ? `platform/xhci-hcd.0/usb1/${socket}/${socket}:1.0` : 'virtual';
    const folder = join(root, 'sys/devices', bus, `input/input${number}`);
    const [entry, path] = ['sys/class/input', 'dev/input'].map((each) => join(root, each, `event${number}`));
    execFileSync('mkfifo', [path]);
    const fifo = fs.openSync(path, 'r+');
    writeFiles(folder, {
      name,
      'capabilities/key': letters ? KEYBOARD : ONE_KEY,
      'id/bustype': socket ? '0003' : '0019',
    });
    fs.mkdirSync(entry);
    fs.symlinkSync(folder, join(entry, 'device'));

    const write = (...events: Buffer[]) => void fs.writeSync(fifo, Buffer.concat(events));
    /** 1 is a press, 0 a release and 2 a repeat. */
    const send = (key: string, value: number, agoMs = 0) => {
      const code = Array.from({ length: 768 }, (_, each) => keyName(each)).indexOf(key);
      const timeMs = Number(process.hrtime.bigint()) / 1e6 - agoMs;
      write(inputEvent(1, code, value, timeMs), inputEvent(0, 0, 0, timeMs));
    };
    return {
      path,
      write,
      send,
      press: (key: string, agoMs = 0) => [1, 0].forEach((value) => send(key, value, agoMs)),
      unplug() {
        for (const each of [entry, path]) fs.rmSync(each, { recursive: true });
        fs.closeSync(fifo);
      },
    };
  }

  function addLed(name: string, trigger = '[none] timer heartbeat') {
    const folder = join(root, 'sys/class/leds', name);
    writeFiles(folder, { brightness: '0', max_brightness: '255', trigger });
    return (file = 'brightness') => fs.readFileSync(join(folder, file), 'utf8').trim();
  }

  return { root, env: { SALLEN_INPUT_ROOT: root }, plug, addLed };
}
