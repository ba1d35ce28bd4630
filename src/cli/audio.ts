import type { Command } from 'commander';
import { UsageError } from '../base/errors.js';
import type { AudioSetupView, MixerView, SettingName } from '../control/pedal/setup-status.js';
import { readChoice, SETTING_NAMES, spell } from '../daemon/audio/setup/choice.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { columns, show } from './terminal.js';

type AudioFlags = ClientFlags & Partial<Record<SettingName, string>> & { reset?: boolean; mend?: boolean };

/** The daemon tries a choice, and may then have to go back. */
const TRIAL_MS = 30_000;
const SOURCES = { flag: 'from a flag', panel: 'chosen', file: 'from the file', automatic: '' };

const HELP = `
Without flags it shows what plays. A choice is remembered, and is the same as one made on the panel.
It wins over the configuration file, and a flag of "sallen run" wins over it. Any value may be "auto".
If the choice does not play, sallen goes back to the last that did.

Examples:
  sallen audio --device scarlett --input 2
  sallen audio --frames 64`;

function describe({ audio: { stream, reason }, settings, devices, mixer }: AudioSetupView): string[] {
  const rows = SETTING_NAMES.map((name) => {
    const { value, source, chosen, note } = settings[name];
    const isNews = source === 'flag' ? chosen !== null : source !== 'file';
    return [spell(name), `${value ?? 'auto'}`, SOURCES[source], (isNews && note) || ''];
  });
  const offered = devices.map(({ id, host, inputs, outputs, unavailable, playing }) => {
    const state = playing.input || playing.output ? 'playing' : (unavailable ?? '');
    return [id, host, `${inputs} in`, `${outputs} out`, state];
  });
  const names = stream && [...new Set([stream.inputDevice, stream.outputDevice])].join('" into "');
  return [
    stream
      ? `Playing "${names}" (${stream.host}): ${stream.frames} frames, ${stream.latencyMs.toFixed(1)} ms latency.`
      : `Waiting for audio. ${reason}`,
    // An older daemon has no mixer.
    ...((mixer as MixerView | undefined)?.faults.map(({ text }) => `${text} --mend fixes that.`) ?? []),
    ...['Settings:', ...columns(rows).map((line) => `  ${line}`)],
    ...['Devices:', ...(offered.length > 0 ? columns(offered) : ['None.']).map((line) => `  ${line}`)],
  ];
}

async function audio(flags: AudioFlags): Promise<void> {
  const given = SETTING_NAMES.filter((name) => flags[name] !== undefined);
  const [action, another] = (['reset', 'mend'] as const).filter((name) => flags[name]);
  if (action && (another || given.length > 0))
    throw new UsageError(`--${action} takes no settings. Run it first, then choose.`);
  const choice = readChoice(Object.fromEntries(given.map((name) => [name, flags[name]])));
  const path = `audio/${action ?? 'choose'}`;
  const view = await (action || given.length > 0
    ? callDaemon<AudioSetupView>(flags, path, choice, TRIAL_MS)
    : callDaemon<AudioSetupView>(flags, 'audio'));
  show(flags, view, describe(view));
}

export function register(program: Command): void {
  const command = program
    .command('audio')
    .description("show or change the running daemon's interface, input and buffer")
    .option('--device <name>', 'part of a name from `sallen devices`, for input and output')
    .option('--input-device <name>', 'another device for the input')
    .option('--output-device <name>', 'another device for the output')
    .option('--input <n>', 'send this one input to both outputs, or "stereo"')
    .option('--frames <n>', 'frames in one period; JACK keeps its own')
    .option('--periods <n>', "periods in an ALSA card's buffer")
    .option('--rate <hz>', 'sample rate, such as 48k; JACK keeps its own')
    .option('--mend', "unmute the card's mixer, raise it gently to 0 dB, and switch direct monitoring off")
    .option('--reset', 'drop the choice, and the buffers that sallen remembered for each card');
  addClientOptions(command).addHelpText('after', HELP).action(audio);
}
