import type { VNode } from 'preact';
import { useParameter, useStatus } from '../link/link.js';
import { signed } from '../ui/words.js';

const MARKS_CENTS = [-50, -40, -30, -20, -10, 0, 10, 20, 30, 40, 50];

/** With `onReference`, the pitch of A is a button. */
export function Tuner({ onReference }: { onReference?: () => void }): VNode {
  const reading = useStatus(({ tuner }) => tuner);
  const reference = `A = ${Number(useParameter('tuner.reference').toFixed(1))} Hz`;
  const [, letter, sharp, octave] = /^(.)(#?)(.*)$/.exec(reading?.name ?? '–') ?? [];
  const verdict = reading && (reading.inTune ? 'in-tune' : reading.cents < 0 ? 'flat' : 'sharp');
  return (
    <section id="tuner" aria-label="Tuner" data-verdict={verdict}>
      <div>
        <p class="pitch">
          <b>{letter}</b>
          <span>
            <sup>{sharp && '♯'}</sup>
            <sub>{octave}</sub>
          </span>
        </p>
        <div class="needle" aria-hidden="true">
          {MARKS_CENTS.map((cents) => (
            <i key={cents} />
          ))}
          {reading && <b style={{ left: `${50 + reading.cents}%` }} />}
        </div>
        <p class="cents">
          {!reading
            ? 'Play a string'
            : reading.inTune
              ? 'In tune'
              : `${signed(Math.round(reading.cents))} ${verdict}`}
        </p>
        <small>
          <span>{reading ? `${reading.hz.toFixed(1)} Hz` : ''}</span>
          {onReference ? <button onClick={onReference}>{reference}</button> : <span>{reference}</span>}
          <span>Muted</span>
        </small>
      </div>
    </section>
  );
}
