// Calls the pedal over IPv6 as a phone does, and prints what came of each call. Its argument lists them as JSON.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { get } from 'node:http';
import { connect } from 'node:net';

const REFRESH = Buffer.from('/sallen/refresh\0,\0\0\0');

const WAYS = {
  async udp({ to, waits = true }) {
    const [sender, listener] = [createSocket('udp6'), createSocket('udp6').bind(9000)];
    await once(listener, 'listening');
    // The feedback for an earlier call may still be arriving.
    const heard = new Promise((resolve) =>
      listener.on('message', (_, from) => from.address.startsWith(to.slice(0, 4)) && resolve()),
    );
    await new Promise((resolve) => sender.send(REFRESH, 8000, to, resolve));
    if (waits) await heard;
    await Promise.all([sender, listener].map((socket) => once(socket.close(), 'close')));
    return waits ? 'feedback' : 'sent';
  },
  async tcp({ to }) {
    const socket = connect(8000, to);
    socket.write(Buffer.concat([Buffer.from([0, 0, 0, REFRESH.length]), REFRESH]));
    await once(socket, 'data');
    socket.destroy();
    return 'feedback';
  },
  async http({ to, from, path = '/api/status', headers }) {
    const request = get({ host: to, port: 8080, localAddress: from, path, headers, agent: false });
    const [response] = await once(request, 'response');
    return response.resume().statusCode;
  },
};

const results = [];
for (const call of JSON.parse(process.argv[2]))
  results.push(await WAYS[call.by](call).catch(({ code }) => code));
console.log(JSON.stringify(results));
