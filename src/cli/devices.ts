import type { Command } from 'commander';
import { listInputs, listLeds } from '../control/keys/sysfs.js';
import { explain } from '../base/trouble.js';
import { namesOf } from '../control/keys/view.js';
import { listMidiPorts } from '../control/midi/index.js';
import type { DeviceKind } from '../control/pedal/setup-status.js';
import { onceEach } from '../daemon/audio/device/devices.js';
import { devicesOf, scanOnce } from '../daemon/audio/device/survey.js';
import { reachPipeWire } from '../daemon/restart.js';
import { columns, show } from './terminal.js';

const KINDS: Partial<Record<DeviceKind, string>> = {
  usb: 'USB',
  hat: 'HAT',
  hdmi: 'HDMI',
  bluetooth: 'Bluetooth',
  sink: 'what programs send to the output "sallen"',
};

function section(title: string, lines: string[], none: string): string[] {
  return [title, ...(lines.length > 0 ? lines : [none]).map((line) => `  ${line}`)];
}

function devices(flags: { json?: boolean }): void {
  reachPipeWire();
  const listed = onceEach(devicesOf(scanOnce()));
  const usable = listed.filter(({ inputs, outputs }) => inputs + outputs > 0);
  const audio = usable.map(({ id, name, aliases, host, kind, inputs, outputs, rate, hardware }) => {
    return {
      name,
      host,
      inputs,
      outputs,
      rate,
      hardware,
      usb: kind === 'usb',
      id,
      kind,
      otherNames: aliases,
    };
  });
  const unavailable = listed
    .flatMap(({ host, card }) => (host === 'ALSA' && card?.obstacle) || [])
    .map(explain);
  const midi = listMidiPorts();
  const [keys, leds] = [namesOf(listInputs()), listLeds()];
  const rows = audio.map(({ name, host, kind, inputs, outputs, rate }) => [
    name,
    host,
    `${inputs} in`,
    `${outputs} out`,
    `${rate} Hz`,
    KINDS[kind] ?? kind,
  ]);
  show(flags, { audio, unavailable, midi, keys, leds }, [
    ...section(
      'Audio, for --device:',
      [...columns(rows), ...unavailable],
      'None. Plug in an interface, or start JACK.',
    ),
    ...section('MIDI inputs:', midi.inputs, midi.reason ?? 'None.'),
    ...section('MIDI outputs:', midi.outputs, 'None.'),
    ...section('Devices with keys, for `sallen keys pick`:', keys, 'None.'),
    ...section('LEDs, for [led]:', leds, 'None.'),
  ]);
}

export function register(program: Command): void {
  program
    .command('devices')
    .description('list audio devices, MIDI ports, footswitches and LEDs, by the names that sallen takes')
    .option('--json', 'print JSON, with the other names that each card answers to')
    .action(devices);
}
