// Browses as a phone does, and prints a line of JSON as each service comes and goes.
import { Bonjour } from 'bonjour-service';

// Given an interface, it browses there over IPv6.
const link = process.argv[2];
const bonjour = new Bonjour(
  link ? { type: 'udp6', ip: 'ff02::fb', interface: `::%${link}`, bind: '::' } : {},
);
for (const [type, protocol] of [
  ['osc', 'udp'],
  ['oscjson', 'tcp'],
]) {
  const browser = bonjour.find({ type, protocol });
  for (const event of ['up', 'down']) {
    browser.on(event, ({ port, addresses }) => console.log(JSON.stringify({ event, type, port, addresses })));
  }
  setInterval(() => browser.update(), 250);
}
