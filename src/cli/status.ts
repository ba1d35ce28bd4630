import type { Command } from 'commander';
import type { AudioStatus } from '../control/pedal/audio-status.js';
import type { Status } from '../control/pedal/status.js';
import { inBrief, PARAMETERS } from '../dsp/parameters/table.js';
import { formatValue } from '../dsp/parameters/scale.js';
import { addClientOptions, fetchStatus, type ClientFlags } from './client.js';
import { describePin, fetchPin, type Pin } from './pin.js';
import { columns, show } from './terminal.js';

const SILENT_DB = -90;
const PARAMETER_COLUMNS = 3;

type Fact = [label: string, ...lines: string[]];

function levels(peaks: number[], clips: number, verb: string): string {
  const channels = peaks.map((peak) => 20 * Math.log10(peak));
  const shown = channels.map((db) => (db < SILENT_DB ? 'silent' : `${Math.round(db) + 0} dB`)).join(' / ');
  return clips > 0 ? `${shown}; has ${verb} since the start` : shown;
}

function timing({ load, worstPeriodMs, xruns }: AudioStatus): string {
  const worst = `worst period ${worstPeriodMs.toFixed(2)} ms`;
  return `${(100 * load).toFixed(1)} %, ${worst}, ${xruns} ${xruns === 1 ? 'xrun' : 'xruns'}`;
}

function audioFacts({ audio, meters }: Status): Fact[] {
  const { stream } = audio;
  if (audio.state !== 'running' || !stream)
    return [['Audio', 'waiting', ...(audio.reason?.split('\n') ?? [])]];
  const input = stream.input === null ? stream.inputDevice : `${stream.inputDevice}, input ${stream.input}`;
  return [
    ['Audio', `running on ${stream.host}, ${stream.realtime ? 'with' : 'without'} real-time priority`],
    ['Input', `${input}: ${levels(meters.input, meters.inputClips, 'clipped')}`],
    ['Output', `${stream.outputDevice}: ${levels(meters.output, meters.outputClips, 'hit the limiter')}`],
    [
      'Latency',
      `${stream.latencyMs.toFixed(1)} ms, at ${stream.rate} Hz and ${stream.frames} frames a period`,
    ],
    ['Load', timing(audio)],
  ];
}

function ago(timeMs: number): string {
  const seconds = Math.max(0, Math.round((Date.now() - timeMs) / 1000));
  return seconds < 120 ? `${seconds} s ago` : `${Math.round(seconds / 60)} min ago`;
}

function controlFacts(status: Status): Fact[] {
  const { midi, keys, osc, lastMessage: last, learning, preset, setlist, next } = status;
  const noMidi = midi.available ? 'no controller is connected' : (midi.reason ?? 'not available');
  const heard = last && [`${last.message}, from ${last.origin}, ${ago(last.timeMs)}`, `→ ${last.effect}`];
  return [
    ['MIDI', ...(midi.inputs.length > 0 ? midi.inputs : [noMidi])],
    ['MIDI clock', ...(midi.clock ? [`from ${midi.clock}`] : [])],
    ['Footswitch', ...keys.devices.map(({ name, open }) => (open ? name : `${name}, not being read`))],
    ['OSC', `port ${osc.port}`, ...osc.clients.map((client) => `feedback to ${client}`)],
    ['Last message', ...(heard ?? ['none has arrived'])],
    ['Learning', ...(learning ? [`${learning}: waiting for a control to move`] : [])],
    ['Preset', preset ? `${preset.number} ${preset.name}${preset.edited ? ' (edited)' : ''}` : 'none'],
    ['Auto engage', ...(status.meters.resting ? ['bypassed, until the pedal leaves the heel'] : [])],
    ['Set list', ...(setlist ? [`${setlist.name}; next is ${next?.name}`] : [])],
  ];
}

function parameterLines({ parameters }: Status): string[] {
  const brief = inBrief(parameters);
  const shown = PARAMETERS.filter(({ name }) => name in brief);
  const rows = Array.from({ length: Math.ceil(shown.length / PARAMETER_COLUMNS) }, (): string[] => []);
  shown.forEach((parameter, index) => {
    rows[index % rows.length].push(parameter.name, `${formatValue(parameter, parameters[parameter.name])}  `);
  });
  return columns(rows);
}

function describeStatus(status: Status, pin: Pin): string[] {
  const facts: Fact[] = [...audioFacts(status), ...controlFacts(status), ['PIN', describePin(pin)]];
  const rows = facts.flatMap(([label, ...lines]) => lines.map((line, index) => [index ? '' : label, line]));
  const hints = status.hints.flatMap((hint) => ['', `Hint: ${hint}`]);
  return [...columns(rows), '', ...parameterLines(status), ...hints];
}

export function register(program: Command): void {
  addClientOptions(program.command('status'))
    .summary('show what the running daemon is doing')
    .description(
      'Show the running daemon: devices, latency, xruns, load, levels, controllers and parameters. ' +
        'If a knob does nothing, move it and look at "Last message", which says what became of it.',
    )
    .action(async (flags: ClientFlags) => {
      const status = await fetchStatus(flags);
      const pin = await fetchPin(flags);
      show(flags, { ...status, pin: pin.pin }, describeStatus(status, pin));
    });
}
