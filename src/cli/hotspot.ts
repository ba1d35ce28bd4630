import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { Failure } from '../base/errors.js';
import { parseQuantity } from '../base/quantity.js';
import { withSudo } from '../daemon/systemd/unit.js';
import { admission } from '../hotspot/admission.js';
import { type Code, drawCard, drawCode, joinCode, panelCode } from '../hotspot/codes.js';
import * as hotspot from '../hotspot/index.js';
import { lock, tryLock } from '../hotspot/lock.js';
import { askConsent, askPassword } from '../hotspot/prompts.js';
import { checkName } from '../hotspot/settings.js';
import { describeStatus, hotspotStatus } from '../hotspot/status.js';
import { printable, show } from './terminal.js';

interface HotspotFlags {
  name?: string;
  device?: string;
  channel?: number;
  config?: string;
  yes?: boolean;
  json?: boolean;
  svg?: boolean;
}

/** Channels 12 and 13 are forbidden in some of the countries that a band may travel to. */
const CHANNEL = { name: '--channel', unit: '', min: 0, max: 11, whole: true } as const;
const CHANGING = ['setup', 'start', 'stop', 'remove'];
/** For the last words to cross a connection that is about to be cut. */
const FLUSH_MS = 1000;

const EXAMPLES = `
Examples:
  sudo sallen hotspot                       set it up; it asks for a password
  sudo sallen hotspot --name "Ann's wah"    with a name of your own
  sudo sallen hotspot < password.txt        from a script
  sudo sallen hotspot qr --svg > card.svg   the two QR codes, to print
  sudo sallen hotspot remove                undo it all`;

export function register(program: Command): void {
  const parent = program
    .command('hotspot')
    .summary('a Wi-Fi network for phones, where there is none')
    .description('Give the pedal a Wi-Fi network of its own, which starts when no known network is in reach.')
    .addHelpText('after', EXAMPLES);

  const add = (name: string, description: string, act: (flags: HotspotFlags) => unknown): Command =>
    parent
      .command(name, { isDefault: name === 'setup' })
      .description(description)
      .action(async (flags: HotspotFlags) => {
        if (name !== 'status' && process.getuid?.() !== 0)
          throw new Failure(`only root may change the hotspot or see its password. Run:\n  ${withSudo()}`);
        if (CHANGING.includes(name))
          lock(() => console.error('Waiting for another "sallen hotspot" to finish.'));
        await act(flags);
      });
  const config = [
    '--config <file>',
    "the pedal's configuration, for the panel's port and who may connect",
  ] as const;
  const yes = ['--yes', 'go on without asking, even if that cuts a connection'] as const;

  add('setup', 'set the hotspot up, or change it; the word "setup" may be left out', setup)
    .option('--name <name>', 'the name that phones show (default: sallen-HOSTNAME)', checkName)
    .option('--device <radio>', 'the radio, such as wlan1 (default: the first that can do it)')
    .option('--channel <n>', '1 to 11, or 0 for the default, which is 6', (given) =>
      parseQuantity(CHANNEL, given),
    )
    .option(...config)
    .option(...yes)
    .showHelpAfterError('The password is no argument: it is asked for. Add --help to see the usage.');
  add('status', 'show whether it is on, and what would keep a phone out', status)
    .option(...config)
    .option('--json', 'print the answer as JSON');
  add('qr', 'show the QR codes for joining and for the panel; the first holds the password', qr)
    .option('--svg', 'print them as an SVG picture')
    .option(...config);
  add('start', 'start it now, and keep it on until `stop` or the next boot', start)
    .option(...config)
    .option(...yes);
  add('stop', 'leave it for a known network now', stop).option(...yes);
  add('remove', 'stop it, and delete all that `setup` made', remove).option(...yes);
  add('check', 'leave it for a known network if no phone is on it; a timer runs this', check);
}

function say(line: string): void {
  console.log(printable(line));
}

function consentOf({ yes }: HotspotFlags): hotspot.Consent {
  return async (warning) => {
    console.error(`Warning: ${warning.split('\n').map(printable).join('\n')}`);
    if (yes) await sleep(FLUSH_MS);
    else await askConsent();
    // The terminal is about to go, and the work must not end half done.
    process.on('SIGHUP', () => undefined);
  };
}

async function codesOf({ config }: HotspotFlags): Promise<Code[]> {
  const settings = hotspot.requireProfile();
  if (!settings.password)
    throw new Failure(
      'NetworkManager has no password for the hotspot. Give it one with: sudo sallen hotspot',
    );
  return [joinCode(settings), panelCode((await admission(config)).panel)];
}

function printCodes(codes: Code[]): void {
  for (const code of codes)
    console.log(`${printable(code.caption)}\n${drawCode(code, process.stdout.isTTY)}\n`);
}

/** The first code holds the password, so it goes unasked only to a terminal, and never to a script's log. */
async function offerCodes(flags: HotspotFlags): Promise<void> {
  if (process.stdout.isTTY) printCodes(await codesOf(flags));
  else say('To see the QR codes: sudo sallen hotspot qr');
}

async function setup(flags: HotspotFlags): Promise<void> {
  await hotspot.setUp(flags, askPassword, consentOf(flags));
  await offerCodes(flags);
  await status(flags);
}

async function status(flags: HotspotFlags): Promise<void> {
  const answer = { hotspot: await hotspotStatus(flags.config) };
  show(flags, answer, describeStatus(answer.hotspot));
}

async function qr(flags: HotspotFlags): Promise<void> {
  const codes = await codesOf(flags);
  if (flags.svg) console.log(drawCard(codes));
  else printCodes(codes);
  for (const problem of (await admission(flags.config)).problems) console.error(`Warning: ${problem}`);
}

async function start(flags: HotspotFlags): Promise<void> {
  hotspot.requireProfile();
  // Afterwards there may be no connection to show these on.
  await offerCodes(flags);
  const { problems } = await admission(flags.config);
  for (const problem of problems) console.error(`Warning: ${problem}`);
  await hotspot.start(consentOf(flags));
  const now = await hotspotStatus(flags.config);
  describeStatus(
    now && { ...now, problems: now.problems.filter((each) => !problems.includes(each)) },
  ).forEach(say);
}

async function stop(flags: HotspotFlags): Promise<void> {
  say(await hotspot.stop(consentOf(flags)));
}

async function remove(flags: HotspotFlags): Promise<void> {
  const removed = await hotspot.remove(consentOf(flags));
  say(removed ? 'The hotspot is removed, and so is its password.' : 'No hotspot was set up.');
}

async function check(): Promise<void> {
  const done = tryLock() && (await hotspot.check());
  if (done) say(done);
}
