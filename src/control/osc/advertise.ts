/** Tells phones where the pedal is: by mDNS, and in the log for those who type it in. */

import type { ServiceConfig } from 'bonjour-service';
import { messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { endpoint, hostAddresses, isLinkLocal, type HostAddress, type NetworkPolicy } from '../network.js';
import { MdnsSocket } from './mdns-socket.js';
import { serviceName } from './query/index.js';

/** Wi-Fi often comes up after the daemon, and its address may change. */
const POLL_MS = 3000;
/** Of a name in DNS. */
const MAX_LABEL = 63;

interface AdvertiseOptions {
  oscPort: number;
  httpPort: number;
  policy: NetworkPolicy;
  log: Log;
}

type Withdraw = () => Promise<void>;

async function publish(
  own: HostAddress,
  { oscPort, httpPort, policy, log }: AdvertiseOptions,
): Promise<Withdraw> {
  const { address, family } = own;
  const { Bonjour } = await import('bonjour-service');
  const transport = { socket: await MdnsSocket.open(own, policy), bind: false } as Partial<ServiceConfig>;
  const bonjour = new Bonjour(transport, (error: unknown) => log.debug(`mDNS: ${messageOf(error)}`));
  // The address makes the names unique: every new Pi has the same host name, and Avahi owns that one.
  const dashed = address.replace(/[.:]/g, '-');
  const place = ` (${dashed}:${oscPort})`;
  const common = {
    name: serviceName().slice(0, MAX_LABEL - place.length) + place,
    host: `sallen-${dashed}.local`,
  };
  for (const kind of [
    { type: 'osc', protocol: 'udp', port: oscPort },
    { type: 'oscjson', protocol: 'tcp', port: httpPort },
  ] as const) {
    const service = bonjour.publish({ ...common, ...kind, disableIPv6: family === 'IPv4' });
    // A phone cannot reach this host's addresses on its other networks.
    const records = service.records().filter(({ type, data }) => !/^A+$/.test(type) || data === address);
    service.records = () => records;
  }
  return () => new Promise((resolve) => bonjour.unpublishAll(() => bonjour.destroy(resolve)));
}

async function announce(own: HostAddress, options: AdvertiseOptions): Promise<Withdraw | undefined> {
  const { oscPort, httpPort, policy, log } = options;
  const { address, cidr } = own;
  if (policy.shareOf(cidr) === 'none') {
    log.info(`No phone on the network ${cidr} may connect. To let one in, add it to allow in [network].`);
    return undefined;
  }
  log.info(
    `From a phone: OSC to host ${address}, port ${oscPort}; the panel at http://${endpoint(address, httpPort)}/`,
  );
  try {
    return await publish(own, options);
  } catch (error) {
    log.warn(`Cannot advertise ${address} by mDNS (${messageOf(error)}). Type the address into the phone.`);
    return undefined;
  }
}

/** Every IPv4 address, and one IPv6 address of each link on which nobody may use IPv4. Apps list each that is told. */
function addressesToTell(policy: NetworkPolicy): HostAddress[] {
  const all = hostAddresses();
  const told = all.filter(({ family }) => family === 'IPv4');
  const isServed = ({ cidr }: HostAddress): boolean => policy.shareOf(cidr) !== 'none';
  for (const own of all.filter((each) => isServed(each) && !isLinkLocal(each.address))) {
    if (!told.some((other) => other.link === own.link && isServed(other))) told.push(own);
  }
  return told;
}

/** Follows the host's addresses as they come and go. A failure costs a warning and nothing more. */
export function advertise(options: AdvertiseOptions): { close(): Promise<void> } {
  const announced = new Map<string, Promise<Withdraw | undefined>>();
  const withdraw = async (cidr: string): Promise<void> => {
    const pending = announced.get(cidr);
    announced.delete(cidr);
    await (
      await pending
    )?.();
  };
  const follow = (): void => {
    const addresses = addressesToTell(options.policy);
    for (const cidr of announced.keys()) if (!addresses.some((own) => own.cidr === cidr)) void withdraw(cidr);
    for (const own of addresses)
      if (!announced.has(own.cidr)) announced.set(own.cidr, announce(own, options));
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
