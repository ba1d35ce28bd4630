/**
 * What is wrong and what helps, as codes. Here they are worded for a terminal and the log, and in
 * panel/ui/trouble.ts for a phone. The panel compiles this file too, so it must need nothing of Node.
 */

/** Plain data, which crosses threads and the API. The field names and the codes are public. */
export interface Trouble extends Particulars {
  cause: Cause;
  remedy?: Remedy;
}

interface Particulars {
  /** The device or the thing that it is about, and a second one. */
  name?: string;
  other?: string;
  /** ALSA, JACK or PipeWire. */
  host?: string;
  side?: 'input' | 'output';
  /** What was asked for, and what there is. */
  asked?: number;
  offered?: number;
  /** Words that are not ours, such as a driver's. */
  detail?: string;
}

export type Wording = (particulars: Particulars) => string;
export type Cause = keyof typeof CAUSES;
export type Remedy = keyof typeof REMEDIES;

const SEE_DEVICES = '"sallen devices" lists the names.';
const SEE_PIN = '`sallen status` shows it on the pedal itself.';

const pair: Wording = ({ name, other }) => (other ? `"${name}" with "${other}"` : `"${name}"`);

const CAUSES = {
  /** A sentence that suits every reader. */
  other: ({ detail }) => `${detail}`,
  late: () => 'The command arrived after its deadline, so it was dropped.',
  starting: () => 'Starting.',
  hung: () => 'The sound server or the driver does not answer.',
  'slow-server': () => 'PipeWire is slow to answer.',
  'scan-failed': ({ detail }) => `${detail}.`,
  settling: ({ name }) => `PipeWire is still setting up "${name}".`,
  gone: ({ name }) => `"${name}" has gone.`,
  'server-gone': ({ host, name }) => `${host} or its device "${name}" has gone.`,
  stopped: ({ name, other }) => `"${name}"${other ? ` or "${other}"` : ''} has stopped.`,
  'server-stopped': ({ host, name }) => `"${name}" has stopped, because ${host} has stopped or changed.`,
  'no-card': ({ side }) => `There is no sound card with an ${side}.`,
  'no-device': ({ name }) => `No audio device is named like "${name}".`,
  'no-side': ({ name, side }) => `"${name}" has no ${side}.`,
  'no-input': ({ name, asked }) => `"${name}" has no input ${asked}.`,
  'no-file': ({ name }) => `"${name}" has no file in /dev/snd.`,
  'no-sink': () => 'The sink "sallen" is made by "sallen run", with pw-cli from the package pipewire-bin.',
  'only-microphone': ({ name }) =>
    `The only input is "${name}", and its microphone would howl through the speakers.`,
  'two-hosts': ({ name, host, other, detail }) =>
    `"${name}" is under ${host} and "${other}" under ${detail}.`,
  loop: ({ name, other }) => `"${name}" hears "${other}", so the sound would go round and howl.`,
  forbidden: ({ name }) => `This user may not open "${name}".`,
  busy: (facts) => `${pair(facts)} is busy${facts.detail ? `: ${facts.detail} holds it` : ''}.`,
  'no-answer': (facts) => `${pair(facts)} did not open, because ${facts.host} does not answer.`,
  'short-period': (facts) => `${pair(facts)} needs periods of ${facts.offered} frames or more.`,
  'wrong-rate': (facts) => `${pair(facts)} does not run at ${facts.asked} Hz.`,
  'wrong-channels': (facts) => `${pair(facts)} refused the count of channels.`,
  silent: (facts) => `${pair(facts)} opened but delivers no sound.`,
  'not-opened': (facts) => `${pair(facts)} did not open (${facts.detail}).`,
  'no-realtime': () => 'Playing without real-time priority, so a busy host can cause clicks.',
  'no-sequencer': () =>
    'this host has no ALSA sequencer (/dev/snd/seq). `sudo modprobe snd-seq` may start one.',
  'midi-forbidden': () =>
    'this user may not open /dev/snd/seq. Run `sudo usermod -aG audio $USER` and log in again.',
  'midi-broken': ({ detail }) => `easymidi does not load. Install sallen again. (${detail})`,
  'midi-busy': ({ other, name, detail }) =>
    `MIDI ${other} ${name} does not open (${detail}). ` +
    'Unless it was just unplugged, another program holds it: `fuser -v /dev/snd/midi*` names that.',
  'midi-missing': ({ name, detail }) =>
    `[midi] ${detail} names "${name}", which is not connected. \`sallen devices\` lists what is.`,
  'no-keys': ({ name }) => `No input device has "${name}" in its name. Plug it in, and see \`sallen keys\`.`,
  'keys-forbidden': ({ name }) =>
    `sallen may not read "${name}". Run \`sudo adduser $USER input\` and log in again, or use the system service.`,
  'keys-not-picked': ({ name }) =>
    `"${name}" is mapped, but no footswitch is picked. Pick it on the panel, or with \`sallen keys pick\`.`,
  'no-led': ({ name }) => `There is no LED "${name}". \`sallen devices\` lists them.`,
  'led-forbidden': ({ name }) =>
    `sallen may not set the LED "${name}". \`sudo sallen service install\` sets up a service that may.`,
  'not-mapped': () => 'not mapped: `sallen learn` binds it',
  'nothing-moved': ({ asked }) =>
    `No control moved within ${asked} s. \`sallen status\` shows which controllers are connected, and the last message.`,
  'no-mapping': ({ name }) =>
    `There is no mapping ${JSON.stringify(name)}. \`sallen mapping\` lists the ids.`,
  'no-preset': ({ name }) =>
    `There is no preset ${JSON.stringify(name)}. \`sallen preset list\` shows them all.`,
  'no-service': () =>
    'Only the system service can switch the computer off. Install it with: sudo sallen service install',
  'shutdown-closed': () =>
    'Switching off is disabled on this computer. To see why: systemctl status sallen-shutdown.socket',
  'shutdown-refused': ({ detail }) =>
    `The computer did not agree to switch off (${detail}). Use: sudo poweroff`,
  'short-pin': () => `The PIN has 6 digits. ${SEE_PIN}`,
  'wrong-pin': () => `That is not the PIN. ${SEE_PIN}`,
  /** `name` is the `cause` of `unsaved` in the status. */
  unsaved: ({ detail }) => `${detail}`,
} satisfies Record<string, Wording>;

const REMEDIES = {
  'plug-back': () => 'Plug it back in.',
  'plug-or-server': () => 'Plug it back in, or start the server again.',
  'start-server': () => 'Start it again.',
  'restart-server': ({ host = 'the server' }) => `If that lasts, start ${host} again.`,
  'restart-wireplumber': () => 'If that lasts, run "systemctl --user restart wireplumber".',
  'read-log': () => "If that lasts, --log-level debug shows the driver's words.",
  'plug-interface': () => 'Plug in an interface, or start JACK.',
  'plug-named': () => `Plug it in, or start its sound server. ${SEE_DEVICES}`,
  'interface-or-microphone': ({ other }) =>
    `Plug in an interface${other ? `, or send a program to the output "${other}"` : ''}. ` +
    'To use that input all the same, choose it on the panel or with --device.',
  'other-device': ({ side }) => `Name another device with --${side}-device. ${SEE_DEVICES}`,
  'same-host': () => `Choose an input and an output under the same one. ${SEE_DEVICES}`,
  'other-output': () => 'Choose another output, or send the program to the output "sallen".',
  'other-input': ({ offered }) => (offered ? `Use --input with 1 to ${offered}.` : 'Try another --input.'),
  'longer-buffer': ({ offered }) => `Leave out --frames, or use --frames ${offered}.`,
  'other-rate': ({ offered }) => `Leave out --rate, or try --rate ${offered}.`,
  'other-socket': () => 'Plug it in again, in another socket if you can.',
  'check-hat': () =>
    'Its mixer may be muted: "sallen audio" says so. Else switch off, and check that the board is seated and that config.txt has its overlay.',
  replug: () => "Plug it in again, or choose another device. --log-level debug shows the driver's words.",
  'give-files': () => 'Plug it in again. A container must be given /dev/snd.',
  'hdmi-screen': () =>
    'HDMI needs a screen that is on and has speakers. Plug in an interface that has an output.',
  'join-audio': () => 'Run "sudo usermod -aG audio $USER" and log in again.',
  'stop-holder': ({ detail }) =>
    detail
      ? 'Stop that program, or choose another device with --device.'
      : 'Stop the program that holds it; "sallen doctor" names it.',
  'use-pipewire': () =>
    'Play through PipeWire instead: install pipewire-jack, and run sallen as the same user without --device.',
  'grant-realtime': () => '"sallen doctor" gives the command that grants it.',
} satisfies Record<string, Wording>;

export function explain(trouble: Trouble): string {
  const cause = CAUSES[trouble.cause](trouble);
  return trouble.remedy ? `${cause} ${REMEDIES[trouble.remedy](trouble)}` : cause;
}

/** For a sentence that needs no other wording on a phone. */
export function plainly(sentence: string): Trouble {
  return { cause: 'other', detail: sentence };
}
