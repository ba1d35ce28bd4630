/** What the Play page shows of a sound: its main knobs and the pedal. */

import type { VNode } from 'preact';
import { PARAMETER } from '../../dsp/parameters/table.js';
import { statusNow, useStatus } from '../link/link.js';
import { KnobsSheet } from '../presets/knobs.js';
import { findNamed } from '../presets/names.js';
import { SaveSheet } from '../presets/save.js';
import { Icon } from '../ui/icon.js';
import { openSheet } from '../ui/sheet.js';
import { Control } from './controls.js';
import { isDepth, Span } from './span.js';
import { SweepButton } from './sweep.js';

/** A sound that is not the player's own has to be saved to keep their choice. */
function chooseKnobs(): void {
  const { presets, preset } = statusNow();
  const own = preset && findNamed(presets, preset.name);
  openSheet(own?.source === 'saved' ? <KnobsSheet preset={own} /> : <SaveSheet withKnobs />);
}

export function MainKnobs(): VNode {
  const knobs = useStatus((status) => status.knobs).map((name) => PARAMETER[name]);
  return (
    <div id="main-knobs">
      <div role="group" aria-label="Main knobs">
        {knobs.map((each) => (
          <div key={each.name} data-group={each.group}>
            {/* An end of the LFO's sweep would move the cutoff too. */}
            {isDepth(each) && each.group !== 'lfo' ? (
              <Span depth={each} endOnly />
            ) : (
              <Control parameter={each} alone />
            )}
          </div>
        ))}
      </div>
      <div class="controls" data-group="pedal">
        <Control parameter={PARAMETER.pedal} />
        <SweepButton />
        <button aria-label="Choose the main knobs" onClick={chooseKnobs}>
          <Icon name="swap" /> Knobs
        </button>
        <a class="button" href="#edit">
          <Icon name="edit" /> Edit
        </a>
      </div>
    </div>
  );
}
