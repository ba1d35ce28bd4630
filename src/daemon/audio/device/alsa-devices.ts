/** ALSA's devices: each that the kernel lists, whether PortAudio's probe took it or not, and then the plug-ins. */

import type { NativeDevice } from '../../native.js';
import { DEFAULTS } from '../settings.js';
import type { Card, Pcm, Side } from './cards.js';
import { type Device, idOf } from './devices.js';
import { kindOf, traitsOf } from './kinds.js';

const ADDRESS = /\((?:plug)?hw:(\d+,\d+)\)$/;

function fromPcm(card: Card, pcm: Pcm, id: string, probed: NativeDevice[]): Device {
  const hw = `${card.number},${pcm.number}`;
  const listed = probed.find(({ name }) => ADDRESS.exec(name)?.[1] === hw && name.startsWith(card.name));
  const counts = { input: listed?.maxInputChannels, output: listed?.maxOutputChannels };
  const channels = (side: Side): number => {
    if (pcm[side] !== 'free') return 0;
    // The plug layer makes two channels of whatever a card has.
    return counts[side] || Math.max(0, ...card.channels[side]) || 2;
  };
  const kind = kindOf(traitsOf(card));
  return {
    id,
    name: listed?.name ?? `${card.name}: ${pcm.name} (hw:${hw})`,
    aliases: [`hw:${card.id},${pcm.number}`],
    part: `${pcm.number}`,
    host: 'ALSA',
    kind: kind === 'built-in' && /HDMI|^DP\b/.test(pcm.name) ? 'hdmi' : kind,
    inputs: channels('input'),
    outputs: channels('output'),
    rate: listed?.defaultSampleRate ?? DEFAULTS.rate,
    hardware: true,
    place: card.place,
    card,
    pcm: { hw, input: counts.input ? listed?.id : undefined, output: counts.output ? listed?.id : undefined },
  };
}

function fromPlugIn({
  id,
  name,
  maxInputChannels,
  maxOutputChannels,
  defaultSampleRate,
}: NativeDevice): Device {
  return {
    ...{ id: name, name, aliases: [], part: '', place: '' },
    host: 'ALSA',
    kind: 'plug-in',
    inputs: maxInputChannels,
    outputs: maxOutputChannels,
    rate: defaultSampleRate,
    hardware: false,
    pcm: { input: id, output: id },
  };
}

/** `probed` is PortAudio's list of ALSA's devices. Without it, a card that is not USB counts as stereo. */
export function alsaDevices(cards: Card[], probed: NativeDevice[] = []): Device[] {
  return [
    ...cards.flatMap((card) => card.pcms.map((pcm) => fromPcm(card, pcm, idOf(card, cards), probed))),
    ...probed.filter(({ name }) => !ADDRESS.test(name)).map(fromPlugIn),
  ];
}
