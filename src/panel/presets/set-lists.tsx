import type { VNode } from 'preact';
import type { SetListSummary } from '../../control/presets/status.js';
import { useStatus } from '../link/link.js';
import { Icon, IconButton } from '../ui/icon.js';
import { openSheet } from '../ui/sheet.js';
import { act } from '../ui/toast.js';
import { counted } from '../ui/words.js';
import { SetListEditor } from './set-list-editor.js';

/** The songs of the list in use. A tap goes to one. */
function Songs({ list: { name, songs } }: { list: SetListSummary }): VNode {
  const playing = useStatus(({ setlist }) => setlist?.song);
  return (
    <ol aria-label={`Songs of ${name}`}>
      {songs.map((song, index) => (
        <li key={index} class="row">
          <button
            class="entry"
            aria-current={index + 1 === playing}
            disabled={song.number === null}
            onClick={() => act('setlists/use', { name, song: index + 1 })}
          >
            <span class="number">{index + 1}</span> <b>{song.name}</b>{' '}
            <small>{song.number === null && 'This preset is missing, so it is skipped'}</small>
          </button>
        </li>
      ))}
    </ol>
  );
}

function SetList({ list, inUse }: { list: SetListSummary; inUse: boolean }): VNode {
  const { name, songs } = list;
  return (
    <li>
      <div class="row">
        <div class="entry">
          <b>{name}</b> <small>{counted(songs.length, 'song')}</small>
        </div>
        <button
          class="use"
          aria-label={`Use ${name}`}
          aria-pressed={inUse}
          onClick={() => act('setlists/use', { name: inUse ? null : name })}
        >
          {inUse ? 'In use' : 'Use'}
        </button>
        <IconButton
          icon="edit"
          label={`Edit ${name}`}
          onClick={() => openSheet(<SetListEditor list={list} />)}
        />
      </div>
      {inUse && <Songs list={list} />}
    </li>
  );
}

export function SetLists(): VNode {
  const lists = useStatus(({ setlists }) => setlists);
  const inUse = useStatus(({ setlist }) => setlist?.name);
  return (
    <section id="set-lists" class="card" aria-label="Set lists">
      <h2>Set lists</h2>
      <button onClick={() => openSheet(<SetListEditor />)}>
        <Icon name="add" /> New set list
      </button>
      {lists.length === 0 && (
        <p class="empty">
          A set list puts presets in the order of your show. While one is in use, Next and Previous follow it.
        </p>
      )}
      <ul class="scroller">
        {lists.map((list) => (
          <SetList key={list.name} list={list} inUse={list.name === inUse} />
        ))}
      </ul>
    </section>
  );
}
