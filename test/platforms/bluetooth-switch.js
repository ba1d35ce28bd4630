// Runs in the guest only: a Bluetooth MIDI footswitch on the second emulated controller.
// SIGUSR2 presses it, which sends CC 74 with the value in /run/press. SIGHUP puts it to sleep, or wakes it.
//
// usage: node bluetooth-switch.js bonds|plain
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const dbus = createRequire('/usr/lib/sallen/')('dbus-native');
const MIDI = '03b80e5a-ede8-4b33-a751-6ce34ec4c700';
const CHARACTERISTIC = 'org.bluez.GattCharacteristic1';
const RADIO = '/org/bluez/hci1';
const PEDAL = `${RADIO}/dev_00_AA_01_00_00_00`;
const ADVERTISER = 'org.bluez.LEAdvertisingManager1';
const bonds = process.argv[2] === 'bonds';

const bus = dbus.systemBus();
const call = (path, of, member, signature, ...body) =>
  bus.invoke({ destination: 'org.bluez', path, interface: of, member, signature, body });
const set = (path, name, value) =>
  call(path, 'org.freedesktop.DBus.Properties', 'Set', 'ssv', 'org.bluez.Adapter1', name, value);

/** Properties are [signature, value], and methods [in, out, answer]. */
function offer(path, name, properties, methods = {}) {
  const each = (table, pick) =>
    Object.fromEntries(Object.entries(table).map(([key, row]) => [key, pick(row)]));
  const object = {
    ...each(properties, ([, value]) => value),
    ...each(methods, (row) => () => row[2] ?? null),
  };
  const types = each(properties, ([type]) => type);
  bus.exportInterface(object, path, {
    name,
    properties: types,
    methods: each(methods, ([a, b]) => [a, b, [], []]),
  });
}

offer('/gatt/midi', 'org.bluez.GattService1', { UUID: ['s', MIDI], Primary: ['b', true] });
offer(
  '/gatt/midi/io',
  CHARACTERISTIC,
  {
    UUID: ['s', '7772e5db-3868-4112-a1a9-f2669d106bf3'],
    Service: ['o', '/gatt/midi'],
    Value: ['ay', Buffer.alloc(0)],
    Flags: ['as', [bonds ? 'encrypt-read' : 'read', 'write-without-response', 'notify']],
  },
  { ReadValue: ['a{sv}', 'ay', Buffer.alloc(0)], StartNotify: ['', ''], StopNotify: ['', ''] },
);
bus.exportObjectManager('/gatt');
offer('/advert', 'org.bluez.LEAdvertisement1', {
  Type: ['s', 'peripheral'],
  ServiceUUIDs: ['as', [MIDI]],
  LocalName: ['s', 'Stomp'],
  Discoverable: ['b', true],
});
if (bonds) {
  offer('/agent', 'org.bluez.Agent1', {}, { RequestAuthorization: ['o', ''] });
  await call('/org/bluez', 'org.bluez.AgentManager1', 'RegisterAgent', 'os', '/agent', 'NoInputNoOutput');
  // An agent opens every controller for pairing, and the pedal's has none.
  await set('/org/bluez/hci0', 'Pairable', ['b', false]).catch(() => undefined);
}
await set(RADIO, 'Alias', ['s', 'Stomp']);
await set(RADIO, 'Powered', ['b', true]);
await set(RADIO, 'Pairable', ['b', bonds]);
await call(RADIO, 'org.bluez.GattManager1', 'RegisterApplication', 'oa{sv}', '/gatt', {});
const advertise = () => call(RADIO, ADVERTISER, 'RegisterAdvertisement', 'oa{sv}', '/advert', {});
await advertise();

// The emulator has no timeout on a link, so switching the controller off would go unnoticed.
let isAwake = true;
process.on('SIGHUP', async () => {
  if ((isAwake = !isAwake)) return advertise();
  await call(RADIO, ADVERTISER, 'UnregisterAdvertisement', 'o', '/advert');
  await call(PEDAL, 'org.bluez.Device1', 'Disconnect');
});

process.on('SIGUSR2', () => {
  const Value = Buffer.from([0x80, 0x80, 0xb0, 74, Number(readFileSync('/run/press', 'utf8'))]);
  bus.emitPropertiesChanged('/gatt/midi/io', CHARACTERISTIC, { Value });
});
console.log('ready');
