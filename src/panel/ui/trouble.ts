/** What is wrong and what helps, for a player with a phone and no terminal. The codes are those of base/trouble.ts. */

import type { Cause, Remedy, Trouble, Wording } from '../../control/pedal/status.js';

const UNSAVED: Partial<Record<string, string>> = {
  full: "the pedal's storage is full",
  'read-only': "the pedal's storage cannot be written to",
  denied: "sallen is not allowed to use the pedal's storage",
  newer: 'what is stored is from a newer sallen, so update this one',
  other: "the pedal's storage does not work",
};

const CAUSES: Record<Cause, Wording> = {
  other: ({ detail }) => `${detail}`,
  late: () => 'That reached the pedal too late, so it was not done.',
  starting: () => 'Starting.',
  hung: () => 'The sound system does not answer.',
  'slow-server': () => 'The sound system is slow to answer.',
  'scan-failed': () => 'The interfaces could not be listed.',
  settling: ({ name }) => `"${name}" is still being set up.`,
  gone: ({ name }) => `"${name}" has gone.`,
  'server-gone': ({ name }) => `"${name}" has gone, or the sound system has stopped.`,
  stopped: ({ name, other }) => `"${name}"${other ? ` or "${other}"` : ''} has stopped.`,
  'server-stopped': () => 'The sound system has stopped.',
  'no-card': ({ side }) => `No interface with an ${side} was found.`,
  'no-device': ({ name }) => `"${name}" was not found.`,
  'no-side': ({ name, side }) => `"${name}" has no ${side}.`,
  'no-input': ({ name, asked }) => `"${name}" has no input ${asked}.`,
  'no-file': ({ name }) => `"${name}" cannot be reached.`,
  'no-sink': () => 'This computer cannot pass the sound of other programs to sallen.',
  'only-microphone': ({ name }) => `The only input is "${name}", a microphone that would howl.`,
  'two-hosts': ({ name, other }) => `"${name}" and "${other}" cannot play together.`,
  loop: ({ name, other }) => `"${name}" hears "${other}", so the sound would go round and howl.`,
  forbidden: ({ name }) => `sallen is not allowed to use "${name}".`,
  busy: ({ name }) => `Another program is using "${name}".`,
  'no-answer': () => 'The sound system does not answer.',
  'short-period': ({ name, offered }) => `"${name}" needs a buffer of ${offered} frames or more.`,
  'wrong-rate': ({ name, asked = 0 }) => `"${name}" does not run at ${asked / 1000} kHz.`,
  'wrong-channels': ({ name }) => `"${name}" does not have these inputs.`,
  silent: ({ name }) => `"${name}" delivers no sound.`,
  'not-opened': ({ name }) => `"${name}" did not start.`,
  'no-realtime': () => 'The sound has no priority on this computer, so other programs can cause clicks.',
  'no-sequencer': () => 'This computer has no MIDI. Whoever set it up can add that: see the manual.',
  'midi-forbidden': () => `sallen is not allowed to use MIDI. ${ASK_OWNER({})}`,
  'midi-broken': () => 'MIDI does not start. Install sallen again.',
  'midi-busy': ({ name }) => `"${name}" does not open. Close the program that uses it, or plug it in again.`,
  'midi-missing': ({ name }) => `The controller "${name}" is not connected. Plug it in.`,
  'no-keys': ({ name }) => `"${name}" has gone. Plug it back in.`,
  'keys-forbidden': ({ name }) => `sallen is not allowed to read "${name}". ${ASK_OWNER({})}`,
  'keys-not-picked': () => 'A key is mapped, but no footswitch is picked. Pick one on the Controls page.',
  'no-led': ({ name }) => `The light "${name}" was not found.`,
  'led-forbidden': ({ name }) => `sallen is not allowed to set the light "${name}". ${ASK_OWNER({})}`,
  'not-mapped': () => 'nothing yet. Press "Learn a control" to give it a job',
  'nothing-moved': ({ asked }) =>
    `No control moved within ${asked} s. The Controls page shows what is connected, and the last message.`,
  'no-mapping': () => 'That mapping has been changed or deleted elsewhere.',
  'no-preset': ({ name }) => `There is no preset "${name}".`,
  'no-service': () => 'sallen cannot switch this computer off. Shut it down in the usual way.',
  'shutdown-closed': () => `Switching off from here is not allowed. ${ASK_OWNER({})}`,
  'shutdown-refused': () => 'The pedal did not switch off. Try again.',
  'short-pin': () => 'The PIN has 6 digits.',
  'wrong-pin': () => 'That is not the PIN.',
  unsaved: ({ name = '' }) =>
    `Not saved: ${UNSAVED[name] ?? UNSAVED.other}. Your changes last only until the pedal is switched off.`,
};

const RESTART: Wording = () => 'If that lasts, switch the pedal off and on again.';
const ASK_OWNER: Wording = () => 'Whoever set up this computer can allow it: see the manual.';
const CHOOSE: Wording = () => 'Choose another interface.';

const REMEDIES: Record<Remedy, Wording> = {
  'plug-back': () => 'Plug it back in.',
  'plug-or-server': () => 'Plug it back in, or choose another interface.',
  'start-server': () => 'The sound comes back when it does. Or choose another interface.',
  'restart-server': RESTART,
  'restart-wireplumber': RESTART,
  'read-log': RESTART,
  'plug-interface': () => 'Plug one in.',
  'plug-named': () => 'Plug it in, or choose another interface.',
  'interface-or-microphone': () => 'Plug in an interface, or choose that input on the Set-up page.',
  'other-device': ({ side }) => `Choose another ${side === 'output' ? 'output' : 'interface'}.`,
  'same-host': () => 'Choose another output.',
  'other-output': () => 'Choose another output.',
  'other-input': () => 'Choose another instrument input on the Set-up page.',
  'longer-buffer': () => 'Choose a longer buffer on the Set-up page.',
  'other-rate': CHOOSE,
  'other-socket': () => 'Plug it in again, in another socket if you can.',
  'check-hat': () =>
    'Look at Mixer on the Set-up page. If that is fine, switch off and check that the board is seated.',
  replug: () => 'Plug it in again, or choose another interface.',
  'give-files': () => 'Plug it in again.',
  'hdmi-screen': () => 'HDMI needs a screen that is on and has speakers. Or choose another output.',
  'join-audio': ASK_OWNER,
  'stop-holder': () => 'Close that program, or choose another interface.',
  'use-pipewire': CHOOSE,
  'grant-realtime': ASK_OWNER,
};

export function word(trouble: Trouble): string {
  // A page that stayed open through an update can meet a code that it does not know.
  const cause = CAUSES[trouble.cause] as Wording | undefined;
  const remedy = trouble.remedy && (REMEDIES[trouble.remedy] as Wording | undefined);
  if (!cause) return 'Something is wrong. Reload this page to see what.';
  return remedy ? `${cause(trouble)} ${remedy(trouble)}` : cause(trouble);
}
