import type { Command } from 'commander';
import type { KeyDevice, KeysView } from '../control/pedal/keys-status.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { columns, show } from './terminal.js';

const REASONS = { picked: 'picked', config: 'named in the file', mapping: 'named by a mapping' };

const HELP = `
USB footswitches, Bluetooth page turners and switches on GPIO pins are keyboards to Linux.
sallen reads only those that you pick or name. Do not pick a keyboard that you type on.

Example:
  sallen keys pick footswitch
  sallen learn bypass`;

function row({ name, connected, chosen, open, looksLikeKeyboard }: KeyDevice): string[] {
  const state = open ? 'being read' : connected ? 'not read' : 'unplugged';
  return [name, state, chosen ? REASONS[chosen] : '', looksLikeKeyboard ? 'has letter keys' : ''];
}

function print(flags: ClientFlags, view: KeysView): void {
  const { devices, problems } = view;
  const lines = devices.length > 0 ? columns(devices.map(row)) : ['No device with keys is plugged in.'];
  show(flags, view, [...lines, ...problems]);
}

export function register(program: Command): void {
  const keys = program
    .command('keys')
    .description('list, pick and drop footswitches that are keyboards')
    .addHelpText('after', HELP);
  addClientOptions(keys.command('list', { isDefault: true }))
    .description('list the devices that have keys, and say which are read')
    .action(async (flags: ClientFlags) => print(flags, await callDaemon<KeysView>(flags, 'keys')));
  const verbs = {
    pick: 'let sallen read this device, now and whenever it is plugged in',
    drop: 'stop reading this device, and forget what was learned from it',
  };
  for (const [verb, description] of Object.entries(verbs)) {
    addClientOptions(keys.command(verb))
      .description(description)
      .argument('<name>', 'its name in `sallen keys`, or a part that no other name has')
      .action(async (name: string, flags: ClientFlags) =>
        print(flags, await callDaemon<KeysView>(flags, `keys/${verb}`, { name })),
      );
  }
}
