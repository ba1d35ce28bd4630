import { hostname } from 'node:os';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { originOf } from '../space/addresses.js';
import { Client } from '../feedback/client.js';
import type { Hub } from '../hub.js';
import type { OscService } from '../index.js';
import { LIMITS, OscRefusal } from '../limits.js';
import { queryNode } from './tree.js';

/** OSCQuery without its transport: the web server checks each request, then hands it over. */
export interface OscQuery {
  /** `body` is to be sent as JSON. */
  get(url: URL): { status: number; body?: unknown };
  /** Takes over an open WebSocket, and serves LISTEN, IGNORE and binary OSC on it until it closes. */
  attach(socket: WebSocket, remoteAddress: string): void;
}

const OPTIONAL = ['ACCESS', 'VALUE', 'RANGE', 'DESCRIPTION', 'UNIT', 'CLIPMODE'] as const;
const ATTRIBUTES = ['FULL_PATH', 'CONTENTS', 'TYPE', ...OPTIONAL] as const;

const commandSchema = z.object({ COMMAND: z.enum(['LISTEN', 'IGNORE']), DATA: z.string() });

/** How this pedal is listed by apps that browse the network. */
export function serviceName(): string {
  return `sallen on ${hostname().split('.')[0].slice(0, 28)}`;
}

function get({ hub, port }: OscService, url: URL): ReturnType<OscQuery['get']> {
  const [asked] = url.searchParams.keys() as Iterable<string | undefined>;
  if (asked === 'HOST_INFO') {
    const EXTENSIONS = Object.fromEntries([...OPTIONAL, 'LISTEN'].map((name) => [name, true]));
    return { status: 200, body: { NAME: serviceName(), EXTENSIONS, OSC_PORT: port, OSC_TRANSPORT: 'UDP' } };
  }
  const node = queryNode(hub.space.own.values(), url.pathname);
  if (!node) return { status: 404 };
  if (asked === undefined) return { status: 200, body: node };
  const attribute = ATTRIBUTES.find((name) => name === asked);
  if (!attribute) return { status: 400 };
  if (attribute in node) return { status: 200, body: { [attribute]: node[attribute] } };
  const awaitsValue = attribute === 'VALUE' && node.ACCESS % 2 === 1;
  return awaitsValue ? { status: 200, body: {} } : { status: 204 };
}

function parseCommand(text: string): z.infer<typeof commandSchema> {
  try {
    return commandSchema.parse(JSON.parse(text));
  } catch {
    throw new OscRefusal('it must be JSON with LISTEN or IGNORE as COMMAND and an address as DATA');
  }
}

function attach({ space, feedback, receiver, complaints }: Hub, socket: WebSocket, host: string): void {
  const send = (packet: Uint8Array): boolean => {
    if (socket.bufferedAmount > LIMITS.unreadBytes) return false;
    socket.send(packet);
    return true;
  };
  const client = new Client(`websocket ${host}`, originOf(host), send);
  const listening = (client.listening = new Set());
  const obey = (text: string): void => {
    const { COMMAND, DATA } = parseCommand(text);
    const method = space.own.get(DATA);
    if (COMMAND === 'IGNORE') listening.delete(DATA);
    else if (method) {
      listening.add(DATA);
      client.markShown(method);
      feedback.wake();
    }
  };

  feedback.add(client);
  socket.on('close', () => feedback.clients.delete(client));
  socket.on('message', (data: Buffer, isBinary) => {
    try {
      if (isBinary) receiver.receive(data, { host, reply: send, enrol: () => client });
      else obey(data.toString());
    } catch (error) {
      complaints.refuse(`an OSCQuery command from ${host}`, error);
    }
  });
}

export function createOscQuery(osc: OscService): OscQuery {
  return { get: (url) => get(osc, url), attach: (socket, host) => attach(osc.hub, socket, host) };
}
