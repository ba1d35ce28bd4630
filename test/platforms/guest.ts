/** Debian 13 as a whole machine in QEMU: its own kernel, on an ext4 disk. It has no network. Needs root. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { shell } from '../support/package.js';
import { debianWith, INSTALL } from './debian-root.js';

const SET_UP = `
  mkdir -p /etc/initramfs-tools/conf.d
  echo MODULES=list >/etc/initramfs-tools/conf.d/small
  printf '%s\\n' virtio_pci virtio_blk ext4 crc32c >/etc/initramfs-tools/modules
  ${INSTALL} -o Dpkg::Options::=--force-confold linux-image-amd64 initramfs-tools zstd e2fsprogs \\
    systemd-sysv udev dbus nodejs libportaudio2 alsa-utils sox curl iproute2 liblo-tools
  apt-get clean`;

const UNUSED = ['kvm_amd', 'powernow_k8', 'floppy', 'ata_piix', 'ata_generic', 'parport_pc', 'psmouse'];

/** The kernel rewrites its own code as it boots. With a second processor running, QEMU can crash it there. */
const KERNEL = 'root=/dev/vda rw console=ttyS0 quiet panic=-1 no_timer_check mitigations=off maxcpus=1';

/** Runs each line that comes on the second serial port, and answers with a line. Both are in base64. */
const AGENT = `#!/bin/bash
exec <>/dev/ttyS1 >&0
stty raw -echo
chcpu --enable 1 &>/dev/null
echo ready
while read -r line; do
  output=$(bash -euo pipefail -c "$(base64 -d <<<"$line")" 2>&1 </dev/null)
  echo "$? $(base64 -w0 <<<"$output")"
done
`;

/** It outlives the pedal in a shutdown, and so can still answer. */
const AGENT_UNIT = `[Unit]
DefaultDependencies=no
After=basic.target sallen.service
[Service]
Environment=HOME=/root
ExecStart=/usr/local/bin/agent
`;

/** A root with what a Raspberry Pi has before sallen comes, and with Debian's Node and PortAudio. */
export function guestDebian(): Promise<string> {
  return debianWith('guest', SET_UP);
}

/** Gives `root` a loopback sound card, virtual MIDI cables, and the agent that `Guest.run` talks to. */
export function addAgent(root: string): void {
  const units = join(root, 'etc/systemd/system');
  writeFileSync(join(root, 'usr/local/bin/agent'), AGENT, { mode: 0o755 });
  writeFileSync(join(root, 'etc/modules-load.d/cards.conf'), 'snd-aloop\nsnd-virmidi\n');
  // These only cost time here.
  writeFileSync(
    join(root, 'etc/modprobe.d/unused.conf'),
    UNUSED.map((name) => `blacklist ${name}\n`).join(''),
  );
  for (const unit of ['getty.target', 'timers.target']) symlinkSync('/dev/null', join(units, unit));
  writeFileSync(join(root, 'etc/hostname'), 'pedal\n');
  writeFileSync(join(units, 'agent.service'), AGENT_UNIT);
  symlinkSync('../agent.service', join(units, 'multi-user.target.wants/agent.service'));
  // An emulated machine on a busy host can stall for longer than the units allow.
  mkdirSync(join(units, 'sallen.service.d'));
  writeFileSync(
    join(units, 'sallen.service.d/patience.conf'),
    '[Service]\nWatchdogSec=120\nTimeoutStartSec=600\nTimeoutStopSec=60\n',
  );
}

/** Returns the path of the disk, which is beside `root`. */
export async function makeDisk(root: string): Promise<string> {
  // apt would spend minutes on its lists, and has no network to use them with.
  await shell(root, `rm -rf var/lib/apt/lists/* && mke2fs -q -t ext4 -d . ${root}.img 3G`);
  return `${root}.img`;
}

export interface BootOptions {
  /** More words for the kernel's command line. */
  kernel?: string;
  qemu?: string[];
}

export class Guest {
  /** Resolves when QEMU has ended. */
  readonly ended: Promise<unknown>;
  private readonly qemu;
  private readonly lines;

  /** Starts the machine. `root` is what `makeDisk` was given. */
  constructor(
    private readonly root: string,
    { kernel = '', qemu = ['-smp', '2'] }: BootOptions = {},
  ) {
    const [image, initrd] = ['vmlinuz', 'initrd.img'].map((link) => realpathSync(join(root, link)));
    this.qemu = spawn(
      'qemu-system-x86_64',
      [
        ...'-cpu Nehalem -m 1536 -nic none -vga none -display none -monitor none -no-reboot'.split(' '),
        ...['-serial', `file:${root}.console`, '-serial', 'stdio', '-kernel', image, '-initrd', initrd],
        ...['-append', `${KERNEL} ${kernel}`],
        ...['-drive', `file=${root}.img,format=raw,if=virtio`, ...qemu],
      ],
      { stdio: ['pipe', 'pipe', 'inherit'] },
    );
    this.ended = once(this.qemu, 'close');
    this.lines = createInterface(this.qemu.stdout)[Symbol.asyncIterator]();
  }

  /** What the kernel and systemd have printed in this boot. */
  get console(): string {
    return readFileSync(`${this.root}.console`, 'utf8');
  }

  /** The next line from the second serial port, or undefined once the machine has ended. */
  async nextLine(): Promise<string | undefined> {
    return (await this.lines.next()).value;
  }

  /** Waits for the agent. */
  async ready(): Promise<this> {
    if ((await this.nextLine()) !== 'ready') throw new Error(`The guest did not boot:\n${this.console}`);
    return this;
  }

  /** Starts a bash command as root. For one that ends the machine; otherwise use `run`. */
  send(command: string): void {
    this.qemu.stdin.write(`${Buffer.from(command).toString('base64')}\n`);
  }

  /** Returns all that the command printed, and rejects with that if it fails. */
  async run(command: string): Promise<string> {
    this.send(command);
    const line = await this.nextLine();
    if (line === undefined) throw new Error(`The guest ended during: ${command}\n${this.console}`);
    const [status, encoded] = line.split(' ');
    const output = Buffer.from(encoded, 'base64').toString().trim();
    if (status !== '0') throw new Error(`${command}\nended with status ${status}:\n${output}`);
    return output;
  }

  /** Whatever the guest has not yet handed to its disk is lost. */
  async cutPower(): Promise<void> {
    this.qemu.kill('SIGKILL');
    await this.ended;
  }
}
