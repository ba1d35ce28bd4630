import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { PresetSummary } from '../../control/pedal/status.js';
import { useStatus } from '../link/link.js';
import { TextInput } from '../ui/form.js';
import { LongList } from '../ui/long-list.js';
import { search } from './names.js';

const SOURCES: Record<PresetSummary['source'], string> = {
  factory: 'Built in',
  config: 'From the configuration file',
  saved: '',
};

interface ChooserProps {
  onChoose: (preset: PresetSummary) => void;
  /** What stands at the end of each row. */
  extra?: (preset: PresetSummary) => VNode | false;
  /** What stands beside the search field. */
  tool?: VNode;
}

/** Every preset, with a search. It keeps the one that plays in view. */
export function Chooser({ onChoose, extra, tool }: ChooserProps): VNode {
  const [text, setText] = useState('');
  const presets = useStatus((status) => status.presets);
  const playing = useStatus(({ preset }) => preset?.number);
  const found = useMemo(() => search(presets, text), [presets, text]);
  const row = (preset: PresetSummary): VNode => (
    <>
      <button
        type="button"
        class="entry"
        aria-current={preset.number === playing}
        onClick={() => onChoose(preset)}
      >
        <span class="number">{preset.number}</span> <b>{preset.name}</b>{' '}
        <small>{preset.description ?? SOURCES[preset.source]}</small>
      </button>
      {extra?.(preset)}
    </>
  );
  return (
    <div class="chooser">
      <div class="one-line">
        <TextInput label="Search presets" placeholder="Search" value={text} onText={setText} />
        {tool}
      </div>
      {found.length === 0 && (
        <p class="empty">{presets.length ? 'No preset has that name or number.' : 'Loading…'}</p>
      )}
      <LongList
        key={text}
        label="Presets"
        items={found}
        row={row}
        current={text ? -1 : found.findIndex(({ number }) => number === playing)}
      />
    </div>
  );
}
