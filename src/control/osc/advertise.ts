/** Tells phones where the pedal is: by mDNS, and in the log for those who type it in. */

import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import type { ServiceConfig } from 'bonjour-service';
import { messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { lanAddresses } from '../network.js';
import { serviceName } from './query/index.js';

const MDNS_GROUP = '224.0.0.251';
const MDNS_PORT = 5353;
/** Wi-Fi often comes up after the daemon, and its address may change. */
const POLL_MS = 3000;

interface Options {
  oscPort: number;
  httpPort: number;
  log: Log;
}

type Withdraw = () => Promise<void>;

/**
 * Left to itself the library crashes if the port cannot be had, and sends by the default route only,
 * which a Pi that is its own hotspot lacks. So each address gets a socket made here.
 */
async function joinGroup(address: string): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', reuseAddr: true });
  try {
    await once(socket.bind(MDNS_PORT, MDNS_GROUP), 'listening');
    socket.addMembership(MDNS_GROUP, address);
    socket.setMulticastInterface(address);
    socket.setMulticastTTL(255);
    return socket;
  } catch (error) {
    socket.close();
    throw error;
  }
}

async function publish(address: string, { oscPort, httpPort, log }: Options): Promise<Withdraw> {
  const { Bonjour } = await import('bonjour-service');
  const transport = { socket: await joinGroup(address), bind: false } as Partial<ServiceConfig>;
  const bonjour = new Bonjour(transport, (error: unknown) => log.debug(`mDNS: ${messageOf(error)}`));
  // The address makes the names unique: every new Pi has the same host name, and Avahi owns that one.
  const dashed = address.replaceAll('.', '-');
  const common = { name: `${serviceName()} (${dashed}:${oscPort})`, host: `sallen-${dashed}.local` };
  for (const kind of [
    { type: 'osc', protocol: 'udp', port: oscPort },
    { type: 'oscjson', protocol: 'tcp', port: httpPort },
  ] as const) {
    const service = bonjour.publish({ ...common, ...kind, disableIPv6: true });
    // A phone cannot reach this host's addresses on its other networks.
    const records = service.records().filter(({ type, data }) => type !== 'A' || data === address);
    service.records = () => records;
  }
  return () => new Promise((resolve) => bonjour.unpublishAll(() => bonjour.destroy(resolve)));
}

async function announce(address: string, options: Options): Promise<Withdraw | undefined> {
  const { oscPort, httpPort, log } = options;
  log.info(
    `From a phone: OSC to host ${address}, port ${oscPort}; the panel at http://${address}:${httpPort}/`,
  );
  try {
    return await publish(address, options);
  } catch (error) {
    log.warn(`Cannot advertise ${address} by mDNS (${messageOf(error)}). Type the address into the phone.`);
    return undefined;
  }
}

/** Follows the host's addresses as they come and go. A failure costs a warning and nothing more. */
export function advertise(options: Options): { close(): Promise<void> } {
  const announced = new Map<string, Promise<Withdraw | undefined>>();
  const withdraw = async (address: string): Promise<void> => {
    const pending = announced.get(address);
    announced.delete(address);
    await (
      await pending
    )?.();
  };
  const follow = (): void => {
    const addresses = lanAddresses();
    for (const address of announced.keys()) if (!addresses.includes(address)) void withdraw(address);
    for (const address of addresses)
      if (!announced.has(address)) announced.set(address, announce(address, options));
  };

  follow();
  if (announced.size === 0)
    options.log.warn('No network yet. The address for a phone is logged once there is one.');
  const timer = setInterval(follow, POLL_MS);
  return {
    close: async () => {
      clearInterval(timer);
      await Promise.all([...announced.keys()].map(withdraw));
    },
  };
}
