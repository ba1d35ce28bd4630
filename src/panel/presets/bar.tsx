/** The preset that plays, and the buttons that step, undo and save. */

import type { VNode } from 'preact';
import type { PresetSummary } from '../../control/pedal/status.js';
import { useStatus } from '../link/link.js';
import { IconButton } from '../ui/icon.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { act } from '../ui/toast.js';
import { Chooser } from './chooser.js';
import { SaveSheet } from './save.js';
import { HistoryButton } from './undo.js';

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
  const place = setlist?.playing
    ? `Song ${setlist.playing}/${setlist.songs}`
    : preset && `No. ${preset.number}`;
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
