/** The frame around the pages. Names from files and devices enter the page only as text, which JSX sees to. */

import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Connection } from './link/api.js';
import { useCell, usePart } from './link/cell.js';
import { link, useStatus } from './link/link.js';
import { MappingsPage } from './mappings/page.js';
import { PlayPage } from './play/page.js';
import { LibraryPage } from './presets/page.js';
import { DeviceLine } from './setup/facts.js';
import { SetupPage } from './setup/page.js';
import { LockedOut, PinSheet } from './setup/pin.js';
import { StagePage } from './stage/page.js';
import { Icon, type IconName } from './ui/icon.js';
import { page, type Page } from './ui/page.js';
import { sheet } from './ui/sheet.js';
import { Toast } from './ui/toast.js';

const CONTENT: Record<Page, () => VNode> = {
  play: PlayPage,
  edit: PlayPage,
  presets: LibraryPage,
  setlists: LibraryPage,
  stage: StagePage,
  controls: MappingsPage,
  setup: SetupPage,
};

const TITLES = {
  play: 'Play',
  presets: 'Presets',
  stage: 'Stage',
  controls: 'Controls',
  setup: 'Set-up',
} satisfies Partial<Record<Page & IconName, string>>;

const TROUBLE: Partial<Record<Connection, string>> = {
  lost: 'No connection to the pedal. Trying again…',
  off: 'Switching off. Wait until the light stops blinking, then unplug.',
};

function Header({ shown }: { shown: Page }): VNode {
  const silent = useStatus(({ audio }) => audio.state !== 'running');
  return (
    <header id="top">
      <h1>sallen</h1>
      <nav>
        {(Object.keys(TITLES) as (keyof typeof TITLES)[]).map((name) => (
          <a
            key={name}
            href={`#${name}`}
            class={name === 'setup' && silent ? 'troubled' : undefined}
            aria-current={CONTENT[name] === CONTENT[shown] ? 'page' : undefined}
          >
            <Icon name={name} />
            {TITLES[name]}
          </a>
        ))}
      </nav>
      <DeviceLine />
    </header>
  );
}

/** Knobs that reach nothing must not seem to work. The keyboard's place is kept for when they do again. */
function Pages({ connected }: { connected: boolean }): VNode {
  const shown = useCell(page);
  const bypassed = useStatus(({ parameters, meters }) => parameters.bypass === 1 || meters.resting);
  const focused = useRef<HTMLElement | undefined>(undefined);
  useLayoutEffect(() => {
    if (connected) focused.current?.focus();
  }, [connected]);
  const Content = CONTENT[shown];
  return (
    <main
      inert={!connected}
      class={bypassed ? 'bypassed' : undefined}
      data-page={shown}
      onFocusIn={({ target }) => (focused.current = target as HTMLElement)}
    >
      {shown !== 'stage' && <Header shown={shown} />}
      <Content />
    </main>
  );
}

function OpenSheet(): VNode | undefined {
  return useCell(sheet);
}

export function App(): VNode {
  const connection = useCell(link.connection);
  const heard = usePart(link.status, (status) => status !== undefined);
  if (connection === 'locked') return <LockedOut />;
  return (
    <>
      <div id="alert" role="alert" class={connection}>
        {TROUBLE[connection]}
      </div>
      {heard && <Pages connected={connection === 'open'} />}
      {heard && <OpenSheet />}
      <PinSheet />
      <Toast />
    </>
  );
}
