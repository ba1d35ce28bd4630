import type { VNode } from 'preact';
import { get, post } from '../link/api.js';
import { Confirm } from '../ui/confirm.js';
import { download, FileButton, today } from '../ui/files.js';
import { Problem, useTask } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import { Prose } from '../ui/prose.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { counted } from '../ui/words.js';

interface RestoreAnswer {
  presets: number;
  setlists: number;
  mappings: number;
  notes: string[];
  overrules: boolean;
}

async function backUp(): Promise<void> {
  download(`sallen-${today()}.json`, await get('backup'));
}

async function restore(route: string, file?: File): Promise<void> {
  const { presets, setlists, mappings, notes, overrules } = await post<RestoreAnswer>(route, file);
  openSheet(
    <Sheet title="Restored">
      <p class="success">
        The pedal has {counted(presets, 'preset')}, {counted(setlists, 'set list')} and{' '}
        {counted(mappings, 'mapping')} of yours.
      </p>
      {notes.map((note) => (
        <p key={note} class="note">
          <Prose text={note} />
        </p>
      ))}
      {overrules && (
        <p class="help">"Follow the configuration file", under "After a restore", lets all of it count.</p>
      )}
      <button class="primary" onClick={closeSheet}>
        Done
      </button>
    </Sheet>,
  );
}

function askToRestore(file: File): void {
  openSheet(
    <Confirm title={`Restore ${file.name}?`} button="Restore" proceed={() => restore('restore', file)}>
      It replaces your presets, set lists, mappings and settings. The pedal keeps a copy, so you can undo
      this.
    </Confirm>,
  );
}

function askToGoBack(): void {
  openSheet(
    <Confirm title="Undo the last restore?" button="Go back" proceed={() => restore('restore/undo')}>
      The pedal goes back to how it was just before the last restore. Do it again to go back further.
    </Confirm>,
  );
}

function askToRedo(): void {
  openSheet(
    <Confirm title="Redo the restore?" button="Redo" proceed={() => restore('restore/redo')}>
      The pedal returns to how it was just before you undid a restore.
    </Confirm>,
  );
}

function askToFollowFile(): void {
  openSheet(
    <Confirm
      title="Follow the configuration file?"
      button="Follow it"
      proceed={() => post('restore/forget').then(closeSheet)}
    >
      A backup from another pedal can overrule parts of this pedal's configuration file. This lets the whole
      file count again. Your presets stay.
    </Confirm>,
  );
}

export function BackupCard(): VNode {
  const task = useTask();
  return (
    <section class="card" aria-label="Backup">
      <h2>Backup</h2>
      <p class="help">One file holds your presets, set lists, mappings and settings.</p>
      <div class="buttons">
        <button onClick={() => task.run(backUp)}>
          <Icon name="download" /> Back up
        </button>
        <FileButton onFile={askToRestore}>
          <Icon name="upload" /> Restore
        </FileButton>
      </div>
      <details>
        <summary>After a restore</summary>
        <div class="choices">
          <button onClick={askToGoBack}>Undo the last restore</button>
          <button onClick={askToRedo}>Redo the restore</button>
          <button onClick={askToFollowFile}>Follow the configuration file</button>
        </div>
      </details>
      <Problem text={task.error} />
    </section>
  );
}
