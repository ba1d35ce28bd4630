/** BlueZ, over the system's D-Bus. Each job takes a connection of its own, so a restart of either breaks nothing. */

import { existsSync, readdirSync } from 'node:fs';
import type { MessageBus } from 'dbus-native';
import { Failure } from '../../base/errors.js';

export const ADAPTER = 'org.bluez.Adapter1';
export const DEVICE = 'org.bluez.Device1';

const ADAPTERS = '/sys/class/bluetooth';
/** BlueZ gives up on a connection after 40 s. */
const PATIENCE_MS = 45_000;
/** A message's flag. Without an adapter, starting BlueZ only times out. */
const NO_AUTO_START = 2;

export interface Adapter {
  path: string;
  Powered: boolean;
  Pairable: boolean;
}

export interface BluezDevice {
  path: string;
  Adapter: string;
  Address: string;
  Alias: string;
  Icon?: string;
  UUIDs?: string[];
  Paired: boolean;
  Trusted: boolean;
  Connected: boolean;
  ServicesResolved: boolean;
}

/** The properties of each interface of each object. */
type Objects = Record<string, Record<string, object | undefined>>;

function absent(): Failure {
  return new Failure(
    existsSync(ADAPTERS) && readdirSync(ADAPTERS).length > 0
      ? 'Bluetooth is not running on this computer. It needs the package bluez.'
      : 'This computer has no Bluetooth. Plug in a USB Bluetooth adapter.',
  );
}

export class Bluez {
  private constructor(private readonly bus: MessageBus) {}

  static async open(): Promise<Bluez> {
    // Most pedals never need it.
    const { default: dbus } = await import('dbus-native');
    const bus = dbus.createClient({
      busAddress: process.env.DBUS_SYSTEM_BUS_ADDRESS ?? 'unix:path=/run/dbus/system_bus_socket',
      authMethods: ['EXTERNAL'],
      plainValues: true,
      timeout: PATIENCE_MS,
    });
    // That fails the calls that wait.
    bus.connection.on('error', () => bus.connection.stream.destroy());
    return new Bluez(bus);
  }

  /** BlueZ ends the scan or the pairing that this connection began. */
  close(): void {
    this.bus.connection.stream.destroy();
  }

  async call<T>(
    path: string,
    of: string,
    member: string,
    signature?: string,
    ...body: unknown[]
  ): Promise<T> {
    const message = { destination: 'org.bluez', flags: NO_AUTO_START, path, interface: of, member };
    return this.bus.invoke<T>({ ...message, ...(signature && { signature, body }) });
  }

  set(path: string, of: string, property: string, value: boolean): Promise<void> {
    return this.call(path, 'org.freedesktop.DBus.Properties', 'Set', 'ssv', of, property, ['b', value]);
  }

  /** The first adapter, and the devices of all. Throws a Failure if there is none. */
  async survey(): Promise<{ adapter: Adapter; devices: BluezDevice[] }> {
    const asked = this.call<Objects>('/', 'org.freedesktop.DBus.ObjectManager', 'GetManagedObjects');
    const objects = Object.entries(await asked.catch((): Objects => ({})));
    const having = (name: string): { path: string }[] =>
      objects
        .flatMap(([path, interfaces]) => (interfaces[name] ? { ...interfaces[name], path } : []))
        .sort((a, b) => a.path.localeCompare(b.path));
    const adapter = having(ADAPTER).at(0) as Adapter | undefined;
    if (!adapter) throw absent();
    return { adapter, devices: having(DEVICE) as BluezDevice[] };
  }
}

export async function withBluez<T>(job: (bluez: Bluez) => Promise<T>): Promise<T> {
  const bluez = await Bluez.open();
  return job(bluez).finally(() => bluez.close());
}
