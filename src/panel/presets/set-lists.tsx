import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { LeanStatus } from '../../control/pedal/status.js';
import type { SetListSummary } from '../../control/presets/status.js';
import { post } from '../link/api.js';
import { useCell } from '../link/cell.js';
import { link, useStatus } from '../link/link.js';
import { Icon, IconButton } from '../ui/icon.js';
import { page } from '../ui/page.js';
import { openSheet } from '../ui/sheet.js';
import { act, sayWhyNot } from '../ui/toast.js';
import { counted } from '../ui/words.js';
import { drafts, newKey } from './draft.js';
import { SetListEditor } from './set-list-editor.js';

type Outline = LeanStatus['setlists'][number];

/** The status leaves out the songs, which for all lists together can be megabytes. */
function fetchList(name: string): Promise<SetListSummary> {
  return post('setlists/show', { name });
}

/** The songs of the list in use, with the one that plays in view. A tap goes to one. */
function Songs({ list: { name, revision } }: { list: Outline }): VNode {
  const playing = useStatus(({ setlist }) => setlist?.playing);
  const presets = useStatus((status) => status.presets);
  const [songs, setSongs] = useState<SetListSummary['songs']>([]);
  const box = useRef<HTMLOListElement>(null);
  useEffect(() => {
    let isCurrent = true;
    // A failure means that the list or the connection has gone, and either shows by itself.
    fetchList(name).then(
      (list) => isCurrent && setSongs(list.songs),
      () => undefined,
    );
    return () => void (isCurrent = false);
  }, [name, revision, presets, useCell(link.connection)]);
  useLayoutEffect(() => {
    box.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' });
  }, [playing, songs.length, useCell(page)]);
  return (
    <ol ref={box} aria-label={`Songs of ${name}`}>
      {songs.map((song, index) => (
        <li key={index} class="row">
          <button
            class="entry"
            aria-current={index + 1 === playing}
            disabled={song.number === null}
            onClick={() => act('setlists/use?lean', { name, song: index + 1, expect: { revision } })}
          >
            <span class="number">{index + 1}</span> <b>{song.name}</b>{' '}
            <small>{song.number === null && 'This preset is missing, so it is skipped'}</small>
          </button>
        </li>
      ))}
    </ol>
  );
}

function SetList({ list, inUse }: { list: Outline; inUse: boolean }): VNode {
  const { name, songs } = list;
  const isEdited = useCell(drafts).has(name);
  const edit = (): void =>
    void fetchList(name).then((whole) => openSheet(<SetListEditor draft={name} list={whole} />), sayWhyNot);
  return (
    <li>
      <div class="row">
        <div class="entry">
          <b>{name}</b>{' '}
          <small>
            {counted(songs, 'song')} {isEdited && <em>Not saved</em>}
          </small>
        </div>
        <button
          class="use"
          aria-label={`Use ${name}`}
          aria-pressed={inUse}
          onClick={() => act('setlists/use?lean', { name: inUse ? null : name })}
        >
          {inUse ? 'In use' : 'Use'}
        </button>
        <IconButton icon="edit" label={`Edit ${name}`} onClick={edit} />
      </div>
      {inUse && <Songs list={list} />}
    </li>
  );
}

export function SetLists(): VNode {
  const lists = useStatus(({ setlists }) => setlists);
  const inUse = useStatus(({ setlist }) => setlist?.name);
  // New ones, and those whose list has been deleted or renamed elsewhere.
  const homeless = [...useCell(drafts)].filter(([name]) => !lists.some((list) => list.name === name));
  return (
    <section id="set-lists" class="card" aria-label="Set lists">
      <h2>Set lists</h2>
      <button onClick={() => openSheet(<SetListEditor draft={newKey()} />)}>
        <Icon name="add" /> New set list
      </button>
      {lists.length === 0 && (
        <p class="empty">
          A set list puts presets in the order of your show. While one is in use, Next and Previous follow it.
        </p>
      )}
      <ul class="scroller">
        {homeless.map(([key, { name, songs }]) => (
          <li key={`draft ${key}`} class="row">
            <button class="entry" onClick={() => openSheet(<SetListEditor draft={key} />)}>
              <b>{name || 'No name'}</b>{' '}
              <small>
                {counted(songs.length, 'song')} <em>Not saved</em>
              </small>
            </button>
          </li>
        ))}
        {lists.map((list) => (
          <SetList key={list.name} list={list} inUse={list.name === inUse} />
        ))}
      </ul>
    </section>
  );
}
