// The Debian packages that each purpose needs.
import { existsSync } from 'node:fs';
import { onPath, say, SetupError, succeeds } from './shell.js';
import { aptHasWabt, findWabt, installWabt } from './wabt.js';

// Each package stands beside a command or file that it provides. Whatever else provides that will do
// as well, such as JACK 1, clang or another distribution's package.
const build = {
  'g++': 'c++',
  'libjack-jackd2-dev': '/usr/include/jack/jack.h',
  'portaudio19-dev': '/usr/include/portaudio.h',
};
const run = { ...build, ...(onPath('pipewire') && { 'pipewire-jack': 'pw-jack' }) };
const demo = { ...run, jackd2: 'jackd' };
// Since Debian 13, JACK's tools are a package of their own. Only an installed server shows whether they are.
const tools = {
  ...demo,
  'jack-example-tools': () => !onPath('jackd') || onPath('jack_lsp'),
};
const recordings = { sox: 'sox', 'sonic-pi-samples': '/usr/share/sonic-pi/samples' };
const test = {
  ...tools,
  ...recordings,
  'liblo-tools': 'oscsend',
  'chromium-headless-shell': 'chromium-headless-shell',
  'pipewire-jack': 'pw-jack',
  procps: 'ps',
  'groff-base': 'groff',
};
const docs = { ...test, lame: 'lame' };
const guest = {
  'qemu-system-x86': 'qemu-system-x86_64',
  'busybox-static': '/usr/share/doc/busybox-static',
  kmod: 'depmod',
  cpio: 'cpio',
  'xz-utils': 'xz',
  'alsa-utils': 'amidi',
};
const lv2 = {
  ...build,
  'lv2-dev': '/usr/include/lv2/core/lv2.h',
  'libsimde-dev': '/usr/include/simde/wasm/simd128.h',
  wabt: () => findWabt() || !aptHasWabt(),
};
const lv2Host = { ...lv2, 'liblilv-dev': '/usr/include/lilv-0/lilv/lilv.h' };
const slow = {
  ...test,
  ...lv2Host,
  sordi: 'sord_validate',
  ...guest,
  iproute2: 'ip',
  udev: 'udevadm',
  systemd: 'systemd-analyze',
  dbus: 'dbus-daemon',
  git: 'git',
};
const deb = {
  ...build,
  dpkg: 'dpkg-deb',
  'g++-aarch64-linux-gnu': 'aarch64-linux-gnu-g++',
};
const platforms = {
  ...slow,
  ...deb,
  'alsa-ucm-conf': '/usr/share/alsa/ucm2',
  usbip: '/usr/sbin/usbip',
  wireplumber: 'wireplumber',
  e2fsprogs: 'mke2fs',
  'qemu-user': 'qemu-aarch64',
  'g++-arm-linux-gnueabihf': 'arm-linux-gnueabihf-g++',
  debootstrap: 'debootstrap',
  jalv: 'jalv',
  lv2file: 'lv2file',
  ardour: '/usr/share/doc/ardour',
};
const bench = {
  ...tools,
  ...recordings,
  ...guest,
  'pipewire-jack': 'pw-jack',
  'libaubio-dev': '/usr/include/aubio/aubio.h',
  'puredata-core': 'pd',
  faust: 'faust',
  csound: 'csound',
  ...lv2Host,
  'guitarix-lv2': '/usr/lib/lv2/gx_colwah.lv2',
};
const PURPOSES = { build, run, demo, test, docs, slow, lv2, deb, platforms, bench };

function isThere(provides) {
  if (typeof provides === 'function') return provides();
  return provides.startsWith('/') ? existsSync(provides) : onPath(provides);
}

export function missingPackages(purpose) {
  if (!Object.hasOwn(PURPOSES, purpose)) {
    throw new SetupError(`cannot set up for "${purpose}". Choose from ${Object.keys(PURPOSES).join(', ')}.`);
  }
  return Object.entries(PURPOSES[purpose])
    .filter(([, provides]) => !isThere(provides))
    .map(([name]) => name);
}

export function installPackages(purpose) {
  const first = missingPackages(purpose);
  install(first);
  install(missingPackages(purpose).filter((name) => !first.includes(name)));
  if (PURPOSES[purpose].wabt) installWabt();
}

function install(missing) {
  if (missing.length === 0) return;
  const names = missing.join(' ');
  if (!onPath('apt-get')) {
    throw new SetupError(`install what your system has for these Debian packages, then try again: ${names}`);
  }

  const byHand = `Run this as root, then try again:\n  apt-get update && apt-get install --no-install-recommends ${names}`;
  const sudo = process.getuid() === 0 ? [] : ['sudo'];
  if (sudo.length > 0 && !onPath('sudo')) {
    throw new SetupError(`system packages are missing, and there is no sudo to install them. ${byHand}`);
  }
  say(`installing system packages${sudo.length > 0 ? ' through sudo' : ''}: ${names}`);

  // One shell, so that a refused password is asked for once. A fresh Raspberry Pi may still be
  // updating itself, hence the wait for the lock; and one dead repository must not stop the rest.
  const script = `export DEBIAN_FRONTEND=noninteractive PATH="$PATH:/usr/sbin:/sbin"
    apt-get -qq update
    apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0 install --no-install-recommends --no-remove ${names}`;
  if (!succeeds(...sudo, 'sh', '-c', script)) {
    throw new SetupError(`the system packages could not be installed. ${byHand}`);
  }
}
