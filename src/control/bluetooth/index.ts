/**
 * Scans for footswitches, pairs them and forgets them. BlueZ does the rest: it remembers a paired one, connects it
 * whenever it wakes, and makes it a MIDI port or an input device, which sallen takes like any other.
 */

import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, messageOf, UsageError } from '../../base/errors.js';
import type { BluetoothDevice, BluetoothView } from '../pedal/bluetooth-status.js';
import { ADAPTER, type Adapter, Bluez, DEVICE, type BluezDevice, withBluez } from './bluez.js';

const MIDI_SERVICE = '03b80e5a-ede8-4b33-a751-6ce34ec4c700';
const HID_SERVICE = '00001812-0000-1000-8000-00805f9b34fb';
/** See systemd/sallen-bluetooth.socket. */
const UNBLOCK_SOCKET = '/run/sallen-bluetooth.socket';
/** A scan slows the Wi-Fi and the other footswitches, which share the radio. */
const SCAN_MS = 60_000;
const [TRY_FOR_MS, PAUSE_MS] = [20_000, 500];
/** What BlueZ says when a device that is in reach declines to pair. */
const DECLINED = /Authentication (Failed|Rejected|Canceled)|Not paired/;

function kindOf({ UUIDs = [], Icon }: BluezDevice): BluetoothDevice['kind'] | undefined {
  if (UUIDs.includes(MIDI_SERVICE)) return 'midi';
  return Icon === 'input-keyboard' || (!Icon && UUIDs.includes(HID_SERVICE)) ? 'keyboard' : undefined;
}

function describe(device: BluezDevice): BluetoothDevice[] {
  const { Address: address, Alias: name, Paired, Trusted, Connected: connected } = device;
  const kind = kindOf(device);
  return kind ? [{ address, name, kind, paired: Paired || Trusted, connected }] : [];
}

function find(devices: BluezDevice[], address: string): BluezDevice {
  const device = devices.find((each) => each.Address === address.toUpperCase() && kindOf(each));
  if (!device) throw new UsageError(`No footswitch has the address ${address}. Wake it, and search again.`);
  return device;
}

/** Throws the last error once the time is up. */
async function keepTrying(job: () => Promise<void>): Promise<void> {
  for (const endMs = performance.now() + TRY_FOR_MS; ; await sleep(PAUSE_MS)) {
    try {
      return await job();
    } catch (error) {
      if (performance.now() > endMs) throw error;
    }
  }
}

async function switchOn(bluez: Bluez, { path, Powered }: Adapter): Promise<void> {
  if (Powered) return;
  const unblock = connect(UNBLOCK_SOCKET).on('error', () => undefined);
  unblock.end();
  await keepTrying(() => bluez.set(path, ADAPTER, 'Powered', true)).catch(() => {
    throw new Failure('Bluetooth is blocked, as in flight mode. Switch it on at the computer.');
  });
}

async function bond(bluez: Bluez, adapter: Adapter, device: BluezDevice): Promise<void> {
  // Otherwise the keys are not kept.
  await bluez.set(adapter.path, ADAPTER, 'Pairable', true);
  try {
    await bluez.call(device.path, DEVICE, 'Pair');
  } catch (error) {
    // Many MIDI footswitches have no encryption, and only need connecting.
    if (kindOf(device) !== 'midi' || !DECLINED.test(messageOf(error))) throw error;
  } finally {
    await bluez.set(adapter.path, ADAPTER, 'Pairable', adapter.Pairable);
  }
}

/** Connect succeeds also on a link that a declined pairing is about to end, so this looks at the outcome. */
async function requireLink(bluez: Bluez, { path }: BluezDevice): Promise<void> {
  const isUp = async (): Promise<boolean> =>
    (await bluez.survey()).devices.some((each) => each.path === path && each.ServicesResolved);
  if (await isUp()) return;
  await bluez.call(path, DEVICE, 'Connect');
  if (!(await isUp())) throw new Error('it does not answer');
}

function remove(bluez: Bluez, device: BluezDevice): Promise<void> {
  return bluez.call(device.Adapter, ADAPTER, 'RemoveDevice', 'o', device.path);
}

export class Bluetooth {
  private scanner: { bluez: Bluez; timer: NodeJS.Timeout } | undefined;
  private isPairing = false;

  async view(): Promise<BluetoothView> {
    try {
      const { devices } = await withBluez((bluez) => bluez.survey());
      return { problem: null, scanning: this.scanner !== undefined, devices: devices.flatMap(describe) };
    } catch (error) {
      return { problem: messageOf(error), scanning: false, devices: [] };
    }
  }

  /** Switches Bluetooth on if need be. Returns once the scan has begun. */
  async scan(): Promise<void> {
    const bluez = await Bluez.open();
    try {
      const { adapter } = await bluez.survey();
      await switchOn(bluez, adapter);
      await bluez.call(adapter.path, ADAPTER, 'StartDiscovery');
    } catch (error) {
      bluez.close();
      if (error instanceof Failure) throw error;
      throw new Failure(`Bluetooth cannot search (${messageOf(error)}). Try again in a moment.`);
    }
    this.endScan();
    this.scanner = { bluez, timer: setTimeout(() => this.endScan(), SCAN_MS) };
  }

  endScan(): void {
    clearTimeout(this.scanner?.timer);
    this.scanner?.bluez.close();
    this.scanner = undefined;
  }

  /** Returns once it is connected. */
  async pair(address: string): Promise<void> {
    if (this.isPairing) throw new Failure('A footswitch is being paired. Wait for that one.');
    this.isPairing = true;
    await withBluez(async (bluez) => {
      const { adapter, devices } = await bluez.survey();
      const device = find(devices, address);
      const isNew = !device.Paired && !device.Trusted;
      this.endScan();
      try {
        // First, so that BlueZ keeps a device that declines to pair.
        await bluez.set(device.path, DEVICE, 'Trusted', true);
        if (isNew) await bond(bluez, adapter, device);
        await keepTrying(() => requireLink(bluez, device));
      } catch (error) {
        // BlueZ would go on trying to connect it.
        if (isNew) await remove(bluez, device).catch(() => undefined);
        throw new Failure(
          `${device.Alias} did not connect (${messageOf(error)}). ` +
            'Wake it, make sure that no phone is connected to it, and search again.',
        );
      }
    }).finally(() => (this.isPairing = false));
  }

  forget(address: string): Promise<void> {
    return withBluez(async (bluez) => remove(bluez, find((await bluez.survey()).devices, address)));
  }
}
