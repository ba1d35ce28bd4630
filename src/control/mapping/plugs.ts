import type { Origin } from '../pedal/store.js';
import { isDevice } from './control.js';
import type { Mapping } from './mapping.js';

interface Plug {
  readonly device: string;
  readonly socket: string;
  readonly isUsb: boolean;
  /** The sockets of the twins that it has been plugged in beside. It cannot be one of those, moved. */
  readonly beside: Set<string>;
}

/** The devices that are plugged in. It tells twins apart: two of one model, which have the same name. */
export class Plugs {
  private readonly plugs = new Map<Origin, Plug>();
  private readonly sockets = new Map<Origin, string>();
  private mappings: readonly Mapping[] = [];

  /** Without a USB socket, twins are numbered as they come. */
  add(origin: Origin, device: string, usbSocket?: string): void {
    this.plugs.delete(origin);
    const twins = this.named(device).map(([, plug]) => plug);
    const beside = new Set(twins.map(({ socket }) => socket));
    let socket = usbSocket ?? '#1';
    for (let number = 1; beside.has(socket); number++) socket = `#${number}`;
    for (const twin of twins) twin.beside.add(socket);
    this.plugs.set(origin, { device, socket, isUsb: socket === usbSocket, beside });
    this.match(this.mappings);
  }

  remove(origin: Origin): void {
    this.plugs.delete(origin);
    this.match(this.mappings);
  }

  /** A device in a socket that no mapping names takes the place of one that is named and empty: it has moved. */
  match(mappings: readonly Mapping[]): void {
    this.mappings = mappings;
    this.sockets.clear();
    for (const [origin, { device, socket, beside }] of this.plugs) {
      const named = mappings.flatMap((each) => (isDevice(device, each.device ?? '') && each.socket) || []);
      const taken = this.named(device).map(([twin, plug]) => this.sockets.get(twin) ?? plug.socket);
      const vacant = named.find((each) => !taken.includes(each) && !beside.has(each));
      this.sockets.set(origin, named.includes(socket) ? socket : (vacant ?? socket));
    }
  }

  /** The socket whose mappings this device plays. */
  socketOf(origin: Origin): string | undefined {
    return this.sockets.get(origin);
  }

  /** The socket that learn should record, if any would tell this device from a twin, present or to come. */
  socketToLearn(origin: Origin): string | undefined {
    const [plug, socket] = [this.plugs.get(origin), this.socketOf(origin)];
    return plug && (plug.isUsb || plug.beside.size > 0 || socket !== plug.socket) ? socket : undefined;
  }

  /** The socket of a twin that was plugged in before this device, and still is. */
  elderOf(origin: Origin): string | undefined {
    const [eldest = origin] = this.named(this.plugs.get(origin)?.device).map(([twin]) => twin);
    return eldest === origin ? undefined : this.socketOf(eldest);
  }

  private named(device: string | undefined): [Origin, Plug][] {
    return [...this.plugs].filter(([, plug]) => plug.device === device);
  }
}
