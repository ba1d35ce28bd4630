import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { UsageError } from '../../base/errors.js';

/** The names and places of one pedal's service. They agree with the units in systemd/. */
export interface ServiceLayout {
  user: boolean;
  /** Absent for the host's main pedal. */
  instance: string | undefined;
  /** As systemctl takes it. */
  unit: string;
  /** Where `service install` writes the unit. The Debian package has its own elsewhere. */
  unitPath: string;
  /** Holds a link for each enabled unit. */
  wantsDir: string;
  configPath: string;
  stateDir: string;
}

function isName(text: string): boolean {
  return /^[a-z0-9][\w-]{0,31}$/i.test(text) && text !== 'sallen';
}

export function layoutOf(user: boolean, instance?: string, env = process.env): ServiceLayout {
  if (instance !== undefined && !isName(instance)) {
    throw new UsageError(
      `"${instance}" cannot name a pedal. Use up to 32 letters, digits, - and _, other than "sallen": bass, for example.`,
    );
  }
  const etc = user ? env.XDG_CONFIG_HOME || join(homedir(), '.config') : '/etc';
  const unitDir = join(etc, 'systemd', user ? 'user' : 'system');
  return {
    user,
    instance,
    unit: instance ? `sallen@${instance}` : 'sallen',
    unitPath: join(unitDir, instance ? 'sallen@.service' : 'sallen.service'),
    wantsDir: join(unitDir, user ? 'default.target.wants' : 'multi-user.target.wants'),
    configPath: join(etc, 'sallen', `${instance ?? 'sallen'}.toml`),
    stateDir: join(
      user ? join(homedir(), '.local/state') : '/var/lib',
      instance ? `sallen-${instance}` : 'sallen',
    ),
  };
}

/** The link that enables the service may lead nowhere, after its unit was removed. */
export function isEnabled({ wantsDir, unit }: ServiceLayout): boolean {
  return lstatSync(join(wantsDir, `${unit}.service`), { throwIfNoEntry: false }) !== undefined;
}

/** The file that systemd reads for this service, if it is installed. */
export function installedUnit(layout: ServiceLayout): string | undefined {
  const { user, unitPath } = layout;
  const packaged = join('/usr/lib/systemd', user ? 'user' : 'system', basename(unitPath));
  return [unitPath, ...(isEnabled(layout) ? [packaged] : [])].find(existsSync);
}

export function enabledInstances({ wantsDir }: ServiceLayout): string[] {
  const links = existsSync(wantsDir) ? readdirSync(wantsDir) : [];
  return links.flatMap((link) => /^sallen@(.+)\.service$/.exec(link)?.[1] ?? []).filter(isName);
}

export function journalCommand({ user, unit }: ServiceLayout): string {
  return user ? `journalctl --user -u ${unit}` : `sudo journalctl -u ${unit}`;
}

export function serviceCommand(verb: string, { user, instance }: ServiceLayout): string {
  const command = user ? `sallen service ${verb} --user` : `sudo sallen service ${verb}`;
  return instance ? `${command} ${instance}` : command;
}
