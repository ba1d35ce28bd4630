import type { Command } from 'commander';
import { Failure, UsageError } from '../base/errors.js';
import {
  enabledInstances,
  journalCommand,
  type ServiceLayout,
  layoutOf,
  serviceCommand,
} from '../daemon/systemd/layout.js';
import { installService, uninstallService } from '../daemon/systemd/service.js';
import { withSudo } from '../daemon/systemd/unit.js';

const EXAMPLES = `
Examples:
  sudo sallen service install         start at boot, straight on the sound card
  sudo sallen service install bass    a second pedal, set in /etc/sallen/bass.toml
  sallen service install --user       start at login, on a PipeWire desktop`;

export function register(program: Command): void {
  const service = program
    .command('service')
    .description('start the pedal at boot and keep it running, through systemd')
    .addHelpText('after', EXAMPLES);

  const add = (
    verb: string,
    description: string,
    act: (layout: ServiceLayout) => string[] | Promise<string[]>,
  ): Command =>
    service
      .command(verb)
      .description(description)
      .argument('[name]', 'one of several pedals on this host, such as bass')
      .option('--user', 'a service of your own login, which can reach PipeWire')
      .action(async (name: string | undefined, { user = false }: { user?: boolean }) => {
        const layout = layoutOf(user, name);
        checkPrivilege(user);
        console.log((await act(layout)).join('\n'));
      });
  add('install', 'set the service up and start it; in a clone, run it again after an update', install);
  add('uninstall', 'stop and remove the service, keeping its configuration and state', uninstall);
}

function checkPrivilege(user: boolean): void {
  const root = process.getuid?.() === 0;
  if (user && root && process.env.SUDO_USER) {
    throw new UsageError('with sudo, --user would mean the services of root. Run it again without sudo.');
  }
  if (user || root) return;
  throw new Failure(
    `the system's services are root's to change. Add --user for one of your own, or run:\n  ${withSudo()}`,
  );
}

async function install(layout: ServiceLayout): Promise<string[]> {
  const { user, unit } = layout;
  const { started, httpPort } = await installService(layout);
  const when = user ? 'login' : 'boot';
  return [
    started
      ? `${unit} is running, and starts at every ${when}.`
      : `${unit} starts at the next ${when}. It was not started now, since systemd is not running here.`,
    `  Settings  ${layout.configPath}`,
    `  Apply     ${user ? 'systemctl --user' : 'sudo systemctl'} restart ${unit}`,
    `  Log       ${journalCommand(layout)}`,
    `  Panel     http://localhost:${httpPort}`,
    ...(user ? ['To start it at boot, with nobody logged in: sudo loginctl enable-linger $USER'] : []),
  ];
}

function uninstall(layout: ServiceLayout): string[] {
  const { user, unit, configPath, stateDir } = layout;
  const removed = uninstallService(layout);
  return [
    removed
      ? `${unit} is stopped and removed. ${configPath} and ${stateDir} are kept.`
      : `${unit} is not installed as a ${user ? 'user' : 'system'} service.`,
    ...enabledInstances(layout).map(
      (name) => `sallen@${name} is still installed: ${serviceCommand('uninstall', layoutOf(user, name))}`,
    ),
  ];
}
