// Runs in power-cut.test.ts's guest, with the second serial port as its standard input and output. It keeps
// the state with the installed package's code, as the daemon does, and plays until the power goes. It prints:
//   ready                  until it is told to go on. The data disk is untouched so far
//   found JSON             what the state opened as
//   step N SECONDS SAVING  the cutoff became N at that time. SAVING is 1 during a save
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createPedal } from '/usr/lib/sallen/dist/control/pedal/index.js';
import { ParameterStore } from '/usr/lib/sallen/dist/control/pedal/store.js';
import { statePaths } from '/usr/lib/sallen/dist/daemon/state/format.js';
import { keepState } from '/usr/lib/sallen/dist/daemon/state/index.js';

const FOLDER = '/mnt/sallen';

const logged = [];
const note = (text) => logged.push(text);
const pedal = createPedal(new ParameterStore(), {}, { debug: note, info: note, warn: note, error: note });

const calling = setInterval(() => console.log('ready'), 200);
await once(process.stdin, 'data');
clearInterval(calling);

execFileSync('/usr/bin/mount', ['-t', 'ext4', '/dev/vdb', '/mnt']);
await keepState(FOLDER, pedal, []);
let cutoff = pedal.store.get('cutoff');
const presets = pedal.presets.list().map(({ name }) => name);
console.log(`found ${JSON.stringify({ cutoff, presets, log: logged.join(' ') })}`);

setInterval(() => {
  pedal.store.set({ cutoff: ++cutoff }, 'web');
  if (cutoff % 10 === 0) pedal.presets.save('take');
  console.log(`step ${cutoff} ${performance.now() / 1000} ${Number(existsSync(statePaths(FOLDER).draft))}`);
}, 40);
