import { accessSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { checkKeys } from '../../src/doctor/keys.js';
import { fakeInputs } from '../support/keys.js';

// Root, who runs the tests in a container, is refused nothing.
vi.mock('node:fs', { spy: true });

function check(
  devices: string[],
  { bypass = undefined as string | undefined, mappings = [] as never[] } = {},
) {
  const { root, plug, addLed } = fakeInputs();
  plug('PCsensor FootSwitch');
  addLed('pedal');
  const options = { keys: { devices, grab: false }, led: { bypass }, mappings, stateDir: root };
  return checkKeys(options, 'pi', undefined, root);
}

test('with nothing named, it says that no keyboard is read', () => {
  expect(check([])).toMatchObject([{ level: 'ok', message: expect.stringContaining('no keyboard is read') }]);
});

test('a footswitch and an LED that can be used are in order', () => {
  expect(check(['foot'], { bypass: 'pedal' })).toMatchObject([
    { level: 'ok', message: '"PCsensor FootSwitch" can be read' },
    { level: 'ok', check: 'LED' },
  ]);
});

test('a name that nothing has is a warning', () => {
  expect(check(['turner'], { bypass: 'stomp' })).toMatchObject([
    { level: 'warn', message: expect.stringContaining('"turner" is not plugged in') },
    { level: 'warn', message: expect.stringContaining('no LED "stomp"') },
  ]);
});

test('a key that is mapped with no device is a warning', () => {
  const mappings = [{ from: 'key b', to: 'bypass' } as never];
  expect(check([], { mappings })).toMatchObject([{ level: 'warn', remedy: 'sallen keys' }]);
});

test('a user who may not open them gets the commands that mend it', () => {
  const refuse = () => {
    throw Object.assign(new Error('EACCES: permission denied'), { code: 'EACCES' });
  };
  vi.mocked(accessSync).mockImplementationOnce(refuse).mockImplementationOnce(refuse);
  const remedies = check(['foot'], { bypass: 'pedal' }).map(({ remedy }) => remedy);
  expect(remedies).toEqual(['sudo usermod -aG input pi', 'sudo sallen service install']);
});
