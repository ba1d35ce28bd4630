import { expect, test } from 'vitest';
import { explain } from '../../../../src/base/trouble.js';
import { explainFault } from '../../../../src/daemon/audio/device/attempt.js';
import { chooseDevices } from '../../../../src/daemon/audio/device/choose.js';
import { devicesOf } from '../../../../src/daemon/audio/device/survey.js';
import { USUAL } from '../../../../src/daemon/audio/device/tuning.js';
import { fixture, underPipeWire } from '../../../support/interfaces.js';

test('PortAudio\'s "unavailable" is a busy card under ALSA, and a server that does not answer under PipeWire', () => {
  const devices = devicesOf(underPipeWire(fixture('debian-12-uca202')));
  const fault = { kind: 'busy', message: 'Device unavailable' } as const;
  const reason = (device: string) =>
    explain(explainFault(fault, chooseDevices(devices, { device }), { ...USUAL, rate: 48_000 }));
  expect(reason('hw:4')).toContain('is busy. Stop the program');
  expect(reason('PCM2902')).toContain('PipeWire does not answer');
});
