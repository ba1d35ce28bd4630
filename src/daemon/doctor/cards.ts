import { type Finding, type Host, list, read } from './finding.js';

interface Holder {
  pid: string;
  name: string;
}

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

function holdersOf(host: Host, card: string): Holder[] {
  const streams = list(host, card, /^pcm\d+[cp]$/).flatMap((pcm) => list(host, pcm, /^sub\d+$/));
  // The kernel names the thread that opened the stream, which may have ended since.
  const threads = streams.flatMap(
    (sub) => /^owner_pid\s*:\s*(\d+)/m.exec(read(host, `${sub}/status`))?.[1] ?? [],
  );
  const pids = threads.map(
    (thread) => /^Tgid:\s*(\d+)/m.exec(read(host, `/proc/${thread}/status`))?.[1] ?? '',
  );
  return [...new Set(pids)].map((pid) => {
    if (!pid) return { pid, name: '' };
    const isSallen = /(sallen|cli\/main\.js)\0(run|demo)(\0|$)/.test(read(host, `/proc/${pid}/cmdline`));
    return { pid, name: isSallen ? 'sallen' : read(host, `/proc/${pid}/comm`) };
  });
}

function judge(host: Host, card: string, { pid, name }: Holder): Finding {
  const held = `${card} is held by ${pid ? `${name} (pid ${pid})` : 'a program that cannot be seen from here'}`;
  const blocks = (remedy: string): Finding => ({
    check,
    level: 'warn',
    message: `${held}, so sallen cannot open it`,
    remedy,
  });

  if (name === 'sallen') return { check, level: 'ok', message: held };
  if (name === 'pulseaudio') return blocks('systemctl --user stop pulseaudio.socket pulseaudio.service');
  if (!/^(pipewire|jackd|jackdbus|jackdmp)$/.test(name)) {
    return blocks(pid ? `sudo kill ${pid}` : 'sudo fuser -v /dev/snd/pcm*');
  }
  if (!read(host, '/etc/systemd/system/sallen.service')) {
    return { check, level: 'ok', message: `${held}, a sound server that sallen plays through` };
  }
  return {
    check,
    level: 'warn',
    message: `${held}. The system service cannot reach a user's sound server, but a user service can`,
    remedy: 'sudo sallen service uninstall\nsallen service install --user',
  };
}
