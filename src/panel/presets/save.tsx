import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PresetSummary } from '../../control/pedal/status.js';
import { PARAMETER } from '../../dsp/parameters/table.js';
import { post } from '../link/api.js';
import { statusNow, useParameter, useStatus } from '../link/link.js';
import { Check, OneLine } from '../ui/form.js';
import { closeSheet, Sheet } from '../ui/sheet.js';
import { say } from '../ui/toast.js';
import { KnobMenus } from './knobs.js';
import { findNamed } from './names.js';

export function SaveSheet({ withKnobs }: { withKnobs?: boolean }): VNode {
  const [name, setName] = useState(statusNow().preset?.name ?? '');
  const [sound] = useState(statusNow().sound);
  const [knobs, setKnobs] = useState<string[]>();
  const [wantsTempo, setWantsTempo] = useState<boolean>();
  const [dropsSweep, setDropsSweep] = useState(false);
  const hasChanged = useStatus((status) => status.sound !== sound);
  const overruled = useStatus((status) => status.overruled).map((each) => PARAMETER[each].label);
  const bpm = Math.round(useParameter('tempo'));
  const taken = findNamed(
    useStatus(({ presets }) => presets),
    name,
  );
  const tempo = wantsTempo ?? taken?.tempo !== undefined;
  const save = async (): Promise<void> => {
    const saved = await post<PresetSummary>('presets/save', {
      name,
      knobs: knobs?.filter(Boolean),
      tempo,
      sweep: !(dropsSweep && overruled.length > 0),
      expect: { sound, replaces: taken?.name ?? null },
    });
    closeSheet();
    say(`Saved as preset ${saved.number}.`);
  };
  return (
    <Sheet title="Save preset">
      <OneLine
        label="Name"
        placeholder="Name"
        value={name}
        onText={setName}
        button={taken ? 'Replace' : 'Save'}
        submit={save}
      />
      {hasChanged && (
        <p class="note">Another sound is playing now. Close this, and press Undo to get yours back.</p>
      )}
      {taken && (
        <p class="help">
          Replaces preset {taken.number}, "{taken.name}". Type another name to keep both.
        </p>
      )}
      {overruled.length > 0 && (
        <>
          <p class="note">
            The expression pedal's sweep will overrule your setting of {overruled.join(' and ')}.
          </p>
          <Check checked={dropsSweep} onCheck={setDropsSweep}>
            Drop the sweep
          </Check>
        </>
      )}
      <Check checked={tempo} onCheck={setWantsTempo}>
        Keep the tempo, {bpm} bpm
      </Check>
      {withKnobs && (
        <>
          <p class="help">Save the sound as your own to keep your choice of knobs.</p>
          <KnobMenus knobs={knobs ?? statusNow().knobs} onKnobs={setKnobs} />
        </>
      )}
    </Sheet>
  );
}
