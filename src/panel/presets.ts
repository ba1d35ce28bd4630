import { listItem, report, setNote, wireDialog } from './dialogs.js';
import { byId, setText, whenChanged } from './dom.js';
import { post, type Link } from './link.js';
import type { Status } from '../control/pedal/status.js';
import type { View } from './view.js';

/** As control/presets/index.ts compares names: "Auto Wah" and "auto-wah" are one. */
function keyOf(name: string): string {
  return name
    .trim()
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '-');
}

function wireSaving(link: Link): void {
  const [name, note] = [byId<HTMLInputElement>('save-name'), byId('save-note')];
  const warn = (): void => {
    const taken = link.state?.presets.find((preset) => keyOf(preset.name) === keyOf(name.value));
    setText(byId('save-submit'), taken ? 'Replace' : 'Save');
    setNote(note, taken ? `Replaces preset ${taken.number}. Type another name to keep both.` : '');
  };
  const dialog = wireDialog('save', () => {
    name.value = link.state?.preset?.name ?? '';
    name.select();
    warn();
  });
  name.addEventListener('input', warn);
  byId('save-form').addEventListener('submit', (event) => {
    event.preventDefault();
    const saving = post('presets/save', { name: name.value }).then(() => dialog.close());
    report(
      note,
      saving.then(() => ''),
    );
  });
}

function savedItem(name: string): HTMLElement {
  // A deleted sound cannot be had back, so it takes two taps.
  return listItem(name, 'Delete', (button) => {
    const note = byId('save-note');
    if (button.classList.toggle('primary')) return setNote(note, `Press again to delete ${name}.`);
    report(
      note,
      post('presets/delete', { name }).then(() => `Deleted ${name}.`),
    );
  });
}

export function createPresets(link: Link, act: (path: string, fields?: object) => void): View {
  const menu = byId<HTMLSelectElement>('preset');
  menu.addEventListener('change', () => act('presets/recall', { name: menu.value }));
  for (const step of ['previous', 'next']) byId(step).addEventListener('click', () => act(`presets/${step}`));
  wireSaving(link);

  const showMenu = whenChanged(({ presets, preset }: Pick<Status, 'presets' | 'preset'>) => {
    const options = presets.map(({ name, number }) => new Option(`${number} · ${name}`, name));
    // An edited sound has an entry of its own, so that choosing its preset again brings the original back.
    if (!preset || preset.edited) {
      const unsaved = new Option(preset ? `${preset.number} · ${preset.name} *` : 'No preset', '');
      unsaved.disabled = true;
      unsaved.ariaLabel = unsaved.text.replace(/ \*$/, ', edited');
      options.splice(presets.findIndex(({ name }) => name === preset?.name) + 1, 0, unsaved);
    }
    menu.replaceChildren(...options);
    menu.value = !preset || preset.edited ? '' : preset.name;
    byId('save').classList.toggle('edited', preset?.edited === true);
  });
  const showSaved = whenChanged((names: string[]) => byId('saved').replaceChildren(...names.map(savedItem)));
  return ({ presets, preset }) => {
    showMenu({ presets, preset });
    showSaved(presets.filter(({ source }) => source === 'saved').map(({ name }) => name));
  };
}
