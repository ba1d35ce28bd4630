/** The device's state: a line in the header, advice over the curve, and the details in a dialog. */

import { wireDialog } from './dialogs.js';
import { byId, create, setText, whenChanged } from './dom.js';
import type { Status } from '../control/pedal/status.js';
import type { View } from './view.js';

function audioFacts({ stream, reason, load, xruns }: Status['audio']): string[][] {
  if (!stream) return [['Audio', reason ?? 'Waiting for the device']];
  return [
    ['Input', stream.inputDevice],
    ['Output', stream.outputDevice],
    ['Stream', `${stream.host}, ${stream.rate / 1000} kHz, ${stream.frames} frames`],
    ['Latency', `${stream.latencyMs.toFixed(1)} ms`],
    ['Load', `${(100 * load).toFixed(1)} %`],
    ['Xruns', `${xruns}`],
  ];
}

function controlFacts({ midi, osc, lastMessage: last }: Status): string[][] {
  return [
    ['MIDI', midi.inputs.join(', ') || (midi.available ? 'No controller' : 'Not available')],
    ['OSC', [`Port ${osc.port}`, ...osc.clients].join(', ')],
    ['Last message', last ? `${last.message}, from ${last.origin} → ${last.effect}` : 'None yet'],
  ];
}

export function createDevice(): View {
  const dialog = wireDialog('device');
  const [list, hint] = [byId('facts'), byId('hint')];
  const showLabels = whenChanged((labels: string[]) => {
    list.replaceChildren(...labels.flatMap((label) => [create('dt', {}, label), create('dd')]));
  });
  return (state) => {
    const { stream, reason, xruns } = state.audio;
    const names = stream && [...new Set([stream.inputDevice, stream.outputDevice])].join(' → ');
    const figures = [
      stream && `${stream.latencyMs.toFixed(1)} ms`,
      `${xruns} ${xruns === 1 ? 'xrun' : 'xruns'}`,
    ];
    byId('device').classList.toggle('waiting', !stream);
    setText(byId('device-name'), stream ? `${stream.host} · ${names}` : 'Waiting for audio');
    setText(byId('device-figures'), figures.filter(Boolean).join(' · '));
    setText(hint, (stream ? state.hints[0] : reason) ?? '');
    if (!dialog.open) return;
    const facts = [...audioFacts(state.audio), ...controlFacts(state)];
    showLabels(facts.map(([label]) => label));
    list.querySelectorAll('dd').forEach((cell, index) => setText(cell, facts[index][1]));
  };
}
