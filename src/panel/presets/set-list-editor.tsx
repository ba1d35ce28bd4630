/** Edits a copy of a set list. Save stores it as a whole, and until then the copy is kept as a draft. */

import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { SetListSummary } from '../../control/presets/status.js';
import { clamp } from '../../dsp/parameters/scale.js';
import { NotOnDisk, post } from '../link/api.js';
import { statusNow, useStatus } from '../link/link.js';
import { Confirm } from '../ui/confirm.js';
import { useDrag } from '../ui/drag.js';
import { Form, Problem, TextInput, useTask } from '../ui/form.js';
import { Icon, IconButton } from '../ui/icon.js';
import { rowPx } from '../ui/long-list.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { say, sayWhyNot } from '../ui/toast.js';
import { counted } from '../ui/words.js';
import { Chooser } from './chooser.js';
import { drafts, keepDraft, type Draft } from './draft.js';
import { findNamed, referenceTo } from './names.js';

/** A song may come twice, so each gets a key of its own. */
type Song = SetListSummary['songs'][number] & { key: number };

let songsMade = 0;

function songOf({ name, number }: Omit<Song, 'key'>): Song {
  return { name, number, key: songsMade++ };
}

interface RowProps {
  songs: Song[];
  at: number;
  onChange: (songs: Song[]) => void;
}

function SongRow({ songs, at, onChange }: RowProps): VNode {
  const { name, number } = songs[at];
  const [liftedPx, setLiftedPx] = useState<number>();
  const others = songs.filter((_, index) => index !== at);
  const moveTo = (to: number): void => onChange([...others.slice(0, to), songs[at], ...others.slice(to)]);
  const drag = useDrag(() => {
    const heightPx = rowPx();
    let downPx = 0;
    return {
      move: (_, y) => setLiftedPx((downPx = clamp(y, -at * heightPx, (others.length - at) * heightPx))),
      end(completed) {
        setLiftedPx(undefined);
        if (completed) moveTo(at + Math.round(downPx / heightPx));
      },
    };
  });
  return (
    <li class={liftedPx === undefined ? 'row' : 'row lifted'} style={{ translate: `0 ${liftedPx ?? 0}px` }}>
      <div class="grip" title="Drag to move" {...drag}>
        <Icon name="grip" />
      </div>
      <div class="entry">
        <b>{name}</b> <small>{number === null ? 'Missing preset' : `Song ${at + 1}`}</small>
      </div>
      <IconButton icon="up" label={`Move ${name} up`} disabled={at === 0} onClick={() => moveTo(at - 1)} />
      <IconButton
        icon="down"
        label={`Move ${name} down`}
        disabled={at === others.length}
        onClick={() => moveTo(at + 1)}
      />
      <IconButton icon="close" label={`Remove ${name}`} onClick={() => onChange(others)} />
    </li>
  );
}

function sameSongs(one: Draft['songs'], other: Draft['songs']): boolean {
  return JSON.stringify(one, ['name']) === JSON.stringify(other, ['name']);
}

/** Resolves to whether it is on the disk. If only the disk refused, it has been made, and the editing is over. */
async function change(route: string, fields: object): Promise<boolean> {
  try {
    await post(`setlists/${route}?lean`, fields);
    return true;
  } catch (error) {
    if (!(error instanceof NotOnDisk)) throw error;
    sayWhyNot(error);
    return false;
  }
}

/** `draft` is the key under which its edits are kept. Without a list it makes one. */
export function SetListEditor({ draft, list }: { draft: string; list?: SetListSummary }): VNode {
  const original = list ?? { name: '', songs: [], revision: null };
  const [start] = useState(drafts.value.get(draft) ?? original);
  const [name, setName] = useState(start.name);
  const [songs, setSongs] = useState(() => start.songs.map(songOf));
  const [revision, setRevision] = useState(start.revision);
  const [adding, setAdding] = useState(false);
  /** Its name on the pedal, which a rename changes even if the songs are then refused. */
  const stored = useRef(list?.name);
  const latest = useStatus(
    ({ setlists }) => setlists.find((each) => each.name === stored.current)?.revision ?? null,
  );
  const task = useTask();
  const isEdited = name !== original.name || !sameSongs(songs, original.songs);
  useLayoutEffect(
    () => keepDraft(draft, isEdited ? { name, songs, revision } : undefined),
    [name, songs, revision],
  );

  const finish = (): void => {
    keepDraft(draft, undefined);
    closeSheet();
  };
  const askToDiscard = (): void =>
    openSheet(
      <Confirm title="Discard the changes?" button="Discard" proceed={() => Promise.resolve().then(finish)}>
        Undo cannot bring them back.
      </Confirm>,
    );
  const save = async (): Promise<void> => {
    const wanted = name.trim();
    if (revision === null && findNamed(statusNow().setlists, wanted)) {
      throw new Error(`A set list is already called "${wanted}". Choose another name.`);
    }
    const expect = { revision };
    if (revision !== null && stored.current !== wanted) {
      await change('rename', { name: stored.current, to: wanted, expect });
      stored.current = wanted;
    }
    const references = songs.map((song) => (song.number === null ? song.name : referenceTo(song.name)));
    if (revision === null || !sameSongs(songs, original.songs) || revision !== original.revision)
      await change('save', { name: wanted, songs: references, expect });
    finish();
  };
  const remove = async (): Promise<void> => {
    const isSaved = await change('delete', { name: stored.current, expect: { revision } });
    closeSheet();
    if (isSaved) say(`Deleted ${stored.current}. Undo brings it back.`);
  };
  const placesOf = ({ number }: { number: number }): VNode | false => {
    const places = songs.flatMap((song, index) => (song.number === number ? index + 1 : []));
    return places.length > 0 && <span class="tag">Song {places.join(', ')}</span>;
  };

  if (adding) {
    return (
      <Sheet key="adding" title="Tap the songs in order" tall guarded onClose={() => setAdding(false)}>
        <Chooser onChoose={(preset) => setSongs([...songs, songOf(preset)])} extra={placesOf} />
        <button class="primary" onClick={() => setAdding(false)}>
          Done: {counted(songs.length, 'song')}
        </button>
      </Sheet>
    );
  }
  return (
    <Sheet key="editing" title={list ? 'Edit set list' : 'New set list'} tall guarded>
      <Form task={task} submit={save}>
        <TextInput label="Name" placeholder="Name, such as Friday" required value={name} onText={setName} />
        {songs.length === 0 && <p class="empty">No songs yet.</p>}
        <ol class="scroller" aria-label="Songs">
          {songs.map(({ key }, at) => (
            <SongRow key={key} songs={songs} at={at} onChange={setSongs} />
          ))}
        </ol>
        {latest !== revision && !task.busy && (
          <div class="advice">
            <p>This set list has been {latest ? 'changed' : 'deleted'} elsewhere since you began.</p>
            <button type="button" onClick={() => setRevision(latest)}>
              Keep mine
            </button>
          </div>
        )}
        {isEdited && (
          <div class="advice">
            <p>
              <em>Not saved</em>
            </p>
            <button type="button" onClick={askToDiscard}>
              Discard changes
            </button>
          </div>
        )}
        <Problem text={task.error} />
        <div class="buttons">
          {list && <IconButton icon="delete" label="Delete this set list" onClick={() => task.run(remove)} />}
          <button type="button" onClick={() => setAdding(true)}>
            <Icon name="add" /> Add songs
          </button>
          <button class="primary">Save</button>
        </div>
      </Form>
    </Sheet>
  );
}
