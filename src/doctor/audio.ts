/** Which devices sallen would play, with which settings, and what is special about each card. */

import { Failure } from '../base/errors.js';
import { type Device, isMicrophone, onceEach } from '../daemon/audio/device/devices.js';
import { pairOf, recall, type Remembered } from '../daemon/audio/device/remembered.js';
import { closeStream, findDevices, openStream } from '../daemon/audio/device/stream.js';
import { devicesOf, refresh, scanOnce, type Survey } from '../daemon/audio/device/survey.js';
import { describeTuning, firstTuning } from '../daemon/audio/device/tuning.js';
import { savedRequest } from '../daemon/audio/setup/saved.js';
import { createShared } from '../daemon/audio/thread/shared.js';
import type { DaemonOptions } from '../daemon/config/index.js';
import { CAPACITY_FRAMES } from '../dsp/load.js';
import type { Finding } from './finding.js';
import type { Period } from './load.js';

const check = 'sound card';

export function route(input: string, output: string, host: string): string {
  return `${input === output ? `through "${input}"` : `from "${input}" to "${output}"`} on ${host}`;
}

/** A card under ALSA is opened for a moment, in silence, since only that shows whether it plays. Throws a Failure. */
export function devicesToUse(options: DaemonOptions): Period & { message: string } {
  const request = savedRequest(options);
  try {
    const { choice } = findDevices(request);
    const { input, output } = choice;
    if (output.host !== 'ALSA') {
      const { frames } = firstTuning(request.settings, recall(request.remembered, pairOf(choice)));
      const message = `sallen would play ${route((input ?? output).name, output.name, output.host)}`;
      return { message, rate: output.rate, frames };
    }
    const { info, tuning, searched, passedOver } = openStream(
      request,
      createShared().counters,
      (routing) => ({
        input: new Float32Array(CAPACITY_FRAMES * routing.inputChannels),
        output: new Float32Array(CAPACITY_FRAMES * routing.outputChannels),
      }),
    );
    const settings = `${describeTuning(tuning, true)} (${info.latencyMs.toFixed(1)} ms)`;
    const why = searched ? ', since the usual settings do not work there' : '';
    const message = [
      `sallen would play ${route(info.inputDevice, info.outputDevice, 'ALSA')}, at ${settings}${why}.`,
      ...passedOver,
    ].join(' ');
    return { message, rate: info.rate, frames: info.frames };
  } finally {
    closeStream();
  }
}

function judge(device: Device, parts: Device[], isProbed: boolean): Finding {
  const { id, name, host, kind, inputs, outputs } = device;
  const ok = (message: string): Finding => ({ check, level: 'ok', message });
  if (kind === 'hdmi')
    return ok(`"${name}" is HDMI, which may not open. It is tried after every other output`);
  if (inputs > 0 && isMicrophone(device))
    return ok(
      `"${name}" has a microphone, which could howl. sallen listens to it only with --device "${id}"`,
    );
  const isDropped = ({ pcm, inputs: ins, outputs: outs }: Device): boolean =>
    (ins > 0 && pcm?.input === undefined) || (outs > 0 && pcm?.output === undefined);
  if (host === 'ALSA' && isProbed && parts.some(isDropped)) {
    const message = `the kernel lists "${name}", but PortAudio's probe drops it. sallen opens it by its number. To try it without sallen:`;
    return { check, level: 'warn', message, remedy: `speaker-test -D plughw:${device.pcm?.hw} -c 2 -l 1` };
  }
  const what = `"${name}" is ${kind === 'usb' ? 'on USB' : kind === 'hat' ? 'a HAT' : 'a card'}, with ${inputs} in and ${outputs} out`;
  if (
    host === 'PipeWire' &&
    device.card?.pcms.some((pcm) => (pcm.output && !outputs) || (pcm.input && !inputs))
  ) {
    const message = `${what}, because its profile in PipeWire leaves a side out. Choose one with both, or "Pro Audio"`;
    return { check, level: 'warn', message, remedy: 'pavucontrol --tab=5' };
  }
  if (outputs === 0) return ok(`${what}. Another card plays its sound; --output-device says which`);
  const isSplit = host === 'PipeWire' && parts.filter((part) => part.part && part.inputs > 0).length > 1;
  return ok(
    isSplit
      ? `${what}. PipeWire splits it, and sallen puts it together: --input counts as on its front`
      : what,
  );
}

export function judgeCards(survey: Survey, settled: Remembered[]): Finding[] {
  const devices = devicesOf(survey);
  const cards = onceEach(devices).filter(({ card, inputs, outputs }) => card && inputs + outputs > 0);
  const partsOf = ({ host, id }: Device): Device[] =>
    devices.filter((each) => each.host === host && each.id === id);
  const findings = cards.map((card) => judge(card, partsOf(card), survey.probed !== undefined));
  if (survey.server?.host === 'PipeWire' && !survey.server.nodes) {
    const message = 'pw-dump does not answer, so a card that PipeWire splits is not put together';
    findings.push({ check, level: 'warn', message, remedy: 'sudo apt install pipewire-bin' });
  }
  for (const { host, input, output, ...tuning } of settled) {
    const message = `sallen settled on ${describeTuning(tuning, host === 'ALSA')} ${route(input || output, output, host)}`;
    findings.push({
      check,
      level: 'ok',
      message: `${message}. "sallen audio --reset" tries the usual settings again`,
    });
  }
  return findings;
}

/** While a pedal plays, PortAudio's probe could take a card from under it, so it is left out. */
export async function checkCards(options: DaemonOptions, isPlaying: boolean): Promise<Finding[]> {
  try {
    return judgeCards(
      isPlaying ? await refresh({ cards: [] }) : scanOnce(),
      savedRequest(options).remembered,
    );
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return [{ check, level: 'fail', message: error.message }];
  }
}
