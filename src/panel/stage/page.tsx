/** What a player needs from two metres away. It has no knobs, so a stray touch cannot edit the sound. */

import type { VNode } from 'preact';
import type { LeanStatus } from '../../control/pedal/status.js';
import { useParameter, useStatus } from '../link/link.js';
import { Footswitch, Tap } from '../play/switches.js';
import { Icon, IconButton } from '../ui/icon.js';
import { act } from '../ui/toast.js';
import { counted } from '../ui/words.js';
import { useAwake, type Wakefulness } from './awake.js';
import { Fitted } from './fitted.js';
import { Tuner } from './tuner.js';

const SCREEN: Record<Wakefulness, string> = {
  promised: 'The screen stays on',
  tried: 'If the screen sleeps, turn off its auto-lock',
  'needs-tap': 'Tap here to keep the screen on',
};

function placeOf({ setlist, preset }: LeanStatus): string {
  if (!setlist) return preset ? `Preset ${preset.number}` : '';
  return setlist.playing ? `${setlist.playing} of ${setlist.songs}` : counted(setlist.songs, 'song');
}

/** The tuner says so itself. */
function whySilent({ audio, parameters }: LeanStatus): string | undefined {
  if (audio.state !== 'running') return 'No audio';
  return parameters.mute === 1 && parameters.tuner === 0 ? 'Muted' : undefined;
}

function Songs(): VNode {
  const preset = useStatus((status) => status.preset);
  const next = useStatus((status) => status.next);
  const list = useStatus(({ setlist }) => setlist?.name);
  return (
    <>
      <section id="song" aria-label="Song">
        <small>{list}</small>
        <Fitted text={preset?.name ?? 'No preset'} />
      </section>
      <section id="next-song" aria-label="Next song">
        <small>Next</small>
        <Fitted text={next?.name ?? '–'} />
      </section>
    </>
  );
}

export function StagePage(): VNode {
  const [tuning, bypassed] = [useParameter('tuner') === 1, useParameter('bypass') === 1];
  const resting = useStatus(({ meters }) => meters.resting);
  const place = useStatus(placeOf);
  const edited = useStatus(({ preset }) => preset?.edited);
  const silence = useStatus(whySilent);
  const wakefulness = useAwake();
  return (
    <div id="stage">
      <header>
        <div>
          <p>
            <span>{place}</span> {edited && <em>Edited</em>}
          </p>
          <small>{SCREEN[wakefulness]}</small>
        </div>
        <a class="button" href="#play">
          <Icon name="close" /> Leave
        </a>
      </header>
      {silence && <strong role="alert">{silence}</strong>}
      {tuning ? <Tuner /> : <Songs />}
      <Footswitch name="bypass">
        <Fitted text={bypassed ? 'Bypass' : resting ? 'Off at heel' : 'Filter on'} />
      </Footswitch>
      <Tap />
      <footer>
        <IconButton icon="left" label="Previous preset" onClick={() => act('presets/previous')} />
        <Footswitch name="tuner" />
        <Footswitch name="mute" />
        <IconButton icon="right" label="Next preset" onClick={() => act('presets/next')} />
      </footer>
    </div>
  );
}
