import type { Command } from 'commander';
import type { AccessAnswer } from '../control/web/routes/access.js';
import { addClientOptions, callDaemon, type ClientFlags } from './client.js';
import { show } from './terminal.js';

interface PinFlags extends ClientFlags {
  renew?: boolean;
  for?: string;
}

export interface Pin {
  pin: string;
  kept: boolean;
  guards: AccessAnswer['guards'];
}

/** The daemon tells it only to its own host, which is the one that the commands reach. */
export async function fetchPin(flags: ClientFlags): Promise<Pin> {
  const [pin, { guards }] = await Promise.all([
    callDaemon<Omit<Pin, 'guards'>>(flags, 'pin'),
    callDaemon<AccessAnswer>(flags, 'access'),
  ]);
  return { ...pin, guards };
}

export function describePin({ pin, kept, guards }: Pin): string {
  const what = guards === 'all' ? 'all of the panel and the API' : 'set-up and restore';
  return `${pin}, for ${what} from another host${kept ? '' : '. It cannot be saved, so it lasts only until the daemon stops'}`;
}

export function register(program: Command): void {
  addClientOptions(program.command('pin'))
    .summary('show or change the PIN that phones need')
    .description('Show the PIN that other hosts need, make a new one, or choose what it guards.')
    .option('--renew', 'make a new PIN, which every phone must then enter')
    .option(
      '--for <set-up|all>',
      'what needs the PIN: what could end a show, or all of the panel and the API',
    )
    .action(async (flags: PinFlags) => {
      if (flags.for !== undefined) await callDaemon(flags, 'access/guard', { guards: flags.for });
      if (flags.renew) await callDaemon(flags, 'pin/renew', {});
      const pin = await fetchPin(flags);
      show(flags, pin, [`The PIN is ${describePin(pin)}.`]);
    });
}
