/** Presets and set lists: side by side where there is room, and behind two tabs where there is not. */

import type { VNode } from 'preact';
import type { PresetSummary } from '../../control/pedal/status.js';
import { post } from '../link/api.js';
import { useCell } from '../link/cell.js';
import { FileButton } from '../ui/files.js';
import { Icon, IconButton } from '../ui/icon.js';
import { page } from '../ui/page.js';
import { openSheet } from '../ui/sheet.js';
import { act, say, sayWhyNot } from '../ui/toast.js';
import { PresetBar } from './bar.js';
import { Chooser } from './chooser.js';
import { ManageSheet } from './manage.js';
import { SetLists } from './set-lists.js';

function load(file: File): void {
  post<PresetSummary>('presets/import', file).then(
    ({ name, number }) => say(`Loaded ${name} as preset ${number}.`),
    sayWhyNot,
  );
}

function manageButton(preset: PresetSummary): VNode {
  const open = (): void => openSheet(<ManageSheet preset={preset} />);
  return <IconButton icon="more" label={`More for ${preset.name}`} onClick={open} />;
}

export function LibraryPage(): VNode {
  const shown = useCell(page);
  return (
    <div id="library">
      <PresetBar />
      <div class="segments">
        <a href="#presets" aria-current={shown === 'presets'}>
          All presets
        </a>
        <a href="#setlists" aria-current={shown === 'setlists'}>
          Set lists
        </a>
      </div>
      <section id="all-presets" class="card" aria-label="All presets">
        <h2>Presets</h2>
        <Chooser
          key={shown}
          onChoose={({ number }) => act('presets/recall', { name: number })}
          extra={manageButton}
          tool={
            <FileButton onFile={load}>
              <Icon name="upload" /> Load file
            </FileButton>
          }
        />
      </section>
      <SetLists />
    </div>
  );
}
