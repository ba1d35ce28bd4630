/** What the card's own mixer does to the sound, and the button that mends it. */

import type { VNode } from 'preact';
import type { MixerView } from '../../control/pedal/setup-status.js';

export function MixerPart({ mixer, send }: { mixer: MixerView; send: (route: string) => void }): VNode {
  const { faults, readable, left, mending } = mixer;
  const getsLouder = faults.some(({ kind }) => kind === 'muted' || kind === 'quiet');
  return (
    <div class="setting" role="group" aria-label="Mixer">
      <h3>Mixer</h3>
      {faults.map(({ text }) => (
        <p key={text} class={left ? 'help' : 'note'}>
          {text}
        </p>
      ))}
      {faults.length === 0 ? (
        <p class="help">
          {readable ? 'Nothing is muted or turned down.' : 'sallen can read none here.'} If the sound is
          hollow, switch off direct monitoring on the interface itself.
        </p>
      ) : (
        <>
          {getsLouder && (
            <p class="help">Fixing it makes the sound louder over a few seconds. Turn the amp down first.</p>
          )}
          <div class="buttons">
            <button
              class={left ? undefined : 'primary'}
              disabled={mending}
              onClick={() => send('audio/mend')}
            >
              Fix the mixer
            </button>
            {!left && (
              <button disabled={mending} onClick={() => send('audio/leave')}>
                Leave it so
              </button>
            )}
          </div>
        </>
      )}
    </div>
  );
}
