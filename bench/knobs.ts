import { createSocket } from 'node:dgram';

function padded(text: string): Buffer {
  return Buffer.from(text.padEnd(4 * Math.floor(text.length / 4) + 4, '\0'));
}

export type Message = [address: string, value: number];

/** Sends `next`'s messages by OSC at a steady rate, until the function that it returns is called. */
export function turnKnobs(port: number, perSecond: number, next: (count: number) => Message): () => void {
  const socket = createSocket('udp4');
  const startMs = performance.now();
  let count = 0;
  const timer = setInterval(
    () => {
      while (count < ((performance.now() - startMs) * perSecond) / 1000) {
        const [address, value] = next(count++);
        const packet = Buffer.concat([padded(address), padded(',f'), Buffer.alloc(4)]);
        packet.writeFloatBE(value, packet.length - 4);
        socket.send(packet, port, '127.0.0.1');
      }
    },
    Math.max(1, 1000 / perSecond),
  );
  return () => {
    clearInterval(timer);
    socket.close();
  };
}

/** Keeps all four of the filter's controls gliding. */
export function sweepFilter(count: number): Message {
  return [`/sallen/${['cutoff', 'q', 'mode', 'band'][count % 4]}/norm`, 0.5 + 0.4 * Math.sin(count / 37)];
}
