import { type Holder, holdersOf, list, read } from '../daemon/audio/device/cards.js';
import type { Finding, Host } from './finding.js';

const check = 'card holder';

/** An ALSA card serves one program at a time. One finding for each program that has a card open. */
export function checkCardHolders(host: Host): Finding[] {
  const cards = list(host, '/proc/asound', /^card\d+$/);
  const findings = cards.flatMap((card) =>
    holdersOf(host, card).map((holder) => judge(host, read(host, `${card}/id`), holder)),
  );
  if (findings.length > 0) return findings;
  return [
    { check, level: 'ok', message: cards.length > 0 ? 'every card is free' : 'there is no card to hold' },
  ];
}

/** A clone writes its unit into /etc. The package's is in /usr/lib, and /etc has only the link that enables it. */
function hasSystemService(host: Host): boolean {
  const paths = ['sallen.service', 'multi-user.target.wants/sallen.service'];
  return paths.some((path) => read(host, `/etc/systemd/system/${path}`));
}

function judge(host: Host, card: string, { pid, name }: Holder): Finding {
  const held = `${card} is held by ${name ? `${name} (pid ${pid})` : 'a program that cannot be seen from here'}`;
  const blocks = (remedy: string): Finding => ({
    check,
    level: 'warn',
    message: `${held}, so sallen cannot open it`,
    remedy,
  });

  if (name === 'sallen') return { check, level: 'ok', message: held };
  if (name === 'pulseaudio') return blocks('systemctl --user stop pulseaudio.socket pulseaudio.service');
  if (!/^(pipewire|jackd|jackdbus|jackdmp)$/.test(name)) {
    return blocks(name ? `sudo kill ${pid}` : 'sudo fuser -v /dev/snd/pcm*');
  }
  if (!hasSystemService(host)) {
    return { check, level: 'ok', message: `${held}, a sound server that sallen plays through` };
  }
  return {
    check,
    level: 'warn',
    message: `${held}. The system service cannot reach a user's sound server, but a user service can`,
    remedy: 'sudo sallen service uninstall\nsallen service install --user',
  };
}
