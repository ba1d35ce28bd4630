import { messageOf } from '../../base/errors.js';
import type { NetworkPolicy } from '../network.js';
import type { Hint } from '../pedal/audio-status.js';
import type { OscStatus } from '../pedal/status.js';
import type { Pedal } from '../pedal/index.js';
import { Hub } from './hub.js';
import type { OscSettings } from './settings.js';
import { TcpServer } from './transport/tcp.js';
import { bindUdp, UdpServer } from './transport/udp.js';

export interface OscService {
  readonly port: number;
  readonly hub: Hub;
  /** Takes up everything but a change of port. */
  configure(settings: OscSettings): void;
  status(): OscStatus;
  hints(): Hint[];
  /** Until the daemon stops, ignores the time tags of the hosts that `hints` names. Returns those. */
  ignoreFastClocks(): string[];
  close(): Promise<void>;
}

export async function startOsc(
  pedal: Pedal,
  settings: OscSettings,
  policy: NetworkPolicy,
): Promise<OscService> {
  const sockets = await bindUdp(settings.port, policy, pedal.log);
  const hub = new Hub(pedal, policy);
  const udp = new UdpServer(sockets, hub);
  const { port } = udp;
  const tcp = new TcpServer(hub);
  const configure = (next: OscSettings): void => {
    udp.configure(next);
    tcp.configure(next);
    hub.receiver.obeyTimeTags(next.timetags);
  };
  const close = async (): Promise<void> => {
    hub.close();
    tcp.close();
    await udp.close();
  };
  configure(settings);

  let hasTcp = true;
  try {
    await tcp.listen(port, policy, pedal.log);
  } catch (error) {
    if (settings.port === 0) return close().then(() => startOsc(pedal, settings, policy));
    // Web servers like port 8000, and that is no reason to keep the pedal from playing.
    pedal.log.warn(`OSC works over UDP only (${messageOf(error)}). For TCP, choose another --osc-port.`);
    hasTcp = false;
  }

  const hints = (): Hint[] => hub.receiver.clocks.hints();
  const ignoreFastClocks = (): string[] => hub.receiver.ignoreFastClocks();
  const status = (): OscStatus => ({
    port,
    tcp: hasTcp,
    clients: [...hub.feedback.clients].map(({ name }) => name),
    received: hub.receiver.received,
    refused: hub.complaints.refused,
    unknown: hub.dispatcher.unknown,
    skipped: hub.receiver.throttle.skipped,
    problems: hints().map(({ text }) => text),
  });
  return { port, hub, configure, status, hints, ignoreFastClocks, close };
}
