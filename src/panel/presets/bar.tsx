/** The preset that plays, and the buttons that step, undo and save. */

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PresetSummary } from '../../control/pedal/status.js';
import { post } from '../link/api.js';
import { statusNow, useStatus } from '../link/link.js';
import { OneLine } from '../ui/form.js';
import { IconButton } from '../ui/icon.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { act, say } from '../ui/toast.js';
import { Chooser } from './chooser.js';
import { findNamed } from './names.js';
import { HistoryButton } from './undo.js';

function SaveSheet(): VNode {
  const [name, setName] = useState(statusNow().preset?.name ?? '');
  const [sound] = useState(statusNow().sound);
  const hasChanged = useStatus((status) => status.sound !== sound);
  const taken = findNamed(
    useStatus(({ presets }) => presets),
    name,
  );
  const save = async (): Promise<void> => {
    const saved = await post<PresetSummary>('presets/save', {
      name,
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
    </Sheet>
  );
}

function RecallSheet(): VNode {
  const recall = ({ number }: PresetSummary): void => {
    closeSheet();
    act('presets/recall', { name: number });
  };
  return (
    <Sheet title="Choose a preset" tall>
      <Chooser onChoose={recall} />
    </Sheet>
  );
}

export function PresetBar(): VNode {
  const preset = useStatus((status) => status.preset);
  const setlist = useStatus((status) => status.setlist);
  const place = setlist?.song ? `Song ${setlist.song}/${setlist.songs}` : preset && `No. ${preset.number}`;
  return (
    <div id="preset-bar" role="group" aria-label="Presets">
      <IconButton icon="left" label="Previous preset" onClick={() => act('presets/previous')} />
      <button id="preset" aria-haspopup="dialog" onClick={() => openSheet(<RecallSheet />)}>
        <b>{preset?.name ?? 'No preset'}</b>{' '}
        <small>
          <span>{place}</span> {preset?.edited && <em>Edited</em>}
        </small>
      </button>
      <IconButton icon="right" label="Next preset" onClick={() => act('presets/next')} />
      <HistoryButton way="undo" />
      <HistoryButton way="redo" />
      <button
        id="save"
        class={preset?.edited ? 'primary' : undefined}
        onClick={() => openSheet(<SaveSheet />)}
      >
        Save
      </button>
    </div>
  );
}
