import type { Command } from 'commander';
import { listMidiPorts } from '../control/midi/index.js';
import { listCards, obstacleTo } from '../daemon/audio/device/cards.js';
import { listDevices } from '../daemon/audio/device/devices.js';
import { configurePipeWire } from '../daemon/audio/device/servers.js';
import { reachPipeWire } from '../daemon/restart.js';
import { columns, show } from './terminal.js';

function section(title: string, lines: string[], none: string): string[] {
  return [title, ...(lines.length > 0 ? lines : [none]).map((line) => `  ${line}`)];
}

function devices(flags: { json?: boolean }): void {
  reachPipeWire();
  configurePipeWire({});
  const audio = listDevices().map(({ name, host, inputs, outputs, rate, hardware, usb }) => {
    return { name, host, inputs, outputs, rate, hardware, usb };
  });
  const unavailable = listCards().flatMap((card) => obstacleTo(card) ?? []);
  const midi = listMidiPorts();
  const rows = audio.map(({ name, host, inputs, outputs, rate }) => [
    name,
    host,
    `${inputs} in`,
    `${outputs} out`,
    `${rate} Hz`,
  ]);
  show(flags, { audio, unavailable, midi }, [
    ...section(
      'Audio, for --device:',
      [...columns(rows), ...unavailable],
      'None. Plug in an interface, or start JACK.',
    ),
    ...section('MIDI inputs:', midi.inputs, midi.reason ?? 'None.'),
    ...section('MIDI outputs:', midi.outputs, 'None.'),
  ]);
}

export function register(program: Command): void {
  program
    .command('devices')
    .description('list audio devices and MIDI ports, by the names that --device and the configuration take')
    .option('--json', 'print JSON')
    .action(devices);
}
