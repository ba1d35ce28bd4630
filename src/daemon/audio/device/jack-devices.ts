/** JACK's devices: one for each client. It also serves for a PipeWire whose graph cannot be read. */

import type { ServerPort } from '../../native.js';
import type { Card } from './cards.js';
import { type Device, groupBy } from './devices.js';
import { kindOf, traitsOf } from './kinds.js';

/** A port's alias names the card behind it, as in alsa_pcm:hw:1,0:out1 or alsa:acp:CODEC:2:capture. */
const CARD_IN_ALIAS = /^alsa(?:_pcm:\w+|:pcm|:acp):(?:CARD=)?([^,:]+)/;

export function clientOf(port: string): string {
  return port.split(':')[0];
}

export function jackDevices(all: ServerPort[], host: Device['host'], rate: number, cards: Card[]): Device[] {
  const shown = all.filter(({ name }) => host === 'JACK' || !name.includes(':monitor_'));
  return groupBy(shown, ({ name }) => clientOf(name)).map((ports): Device => {
    const name = clientOf(ports[0].name);
    const hardware = ports.some(({ physical }) => physical);
    const [input, output] = [true, false].map((wanted) => ports.filter(({ source }) => source === wanted));
    const { alias } = input.at(0) ?? ports[0];
    const named = CARD_IN_ALIAS.exec(alias)?.[1];
    const card = cards.find(({ id, number }) => named === id || named === `${number}`);
    // As udev would tell PipeWire.
    const isInternal =
      host === 'PipeWire' && card?.place.startsWith('platform') && !card.place.includes('/usb');
    const traits = card && { ...traitsOf(card), ...(isInternal && { formFactor: 'internal' }) };
    const sockets = alias.startsWith('dummy') ? 'virtual' : 'card';
    return {
      ...{ id: name, name, aliases: [], part: '', place: '', host, rate, hardware, card },
      kind: !hardware ? 'program' : traits ? kindOf(traits) : sockets,
      inputs: input.length,
      outputs: output.length,
      ports: { input: input.map((port) => port.name), output: output.map((port) => port.name) },
    };
  });
}
