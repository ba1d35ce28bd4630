/** What the pedal hears, behind the curve. */

import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { useCell } from '../link/cell.js';
import { link, useStatus } from '../link/link.js';
import { visible } from '../ui/page.js';
import { spectrumPath, xOf } from './plot.js';

/** How far a band may fall from one picture to the next. Without a limit, the picture flickers. */
const FALL_DB = 4;

function Bands({ id, bandsDb }: { id: string; bandsDb: number[] }): VNode {
  const held = useRef(bandsDb);
  const path = useMemo(() => {
    held.current = bandsDb.map((db, band) => Math.max(db, held.current[band] - FALL_DB));
    return spectrumPath(held.current);
  }, [bandsDb]);
  return <path id={id} d={path} />;
}

export function Spectrum(): VNode | undefined {
  const isVisible = useCell(visible);
  const spectrum = useCell(link.spectrum);
  useLayoutEffect(() => {
    link.wantSpectrum(isVisible);
    return () => link.wantSpectrum(false);
  }, [isVisible]);
  return (
    spectrum && (
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        <Bands id="spectrum-in" bandsDb={spectrum.input} />
        <Bands id="spectrum-out" bandsDb={spectrum.output} />
      </svg>
    )
  );
}

export function TrackedNote(): VNode | null {
  const pitch = useStatus((status) => status.pitch);
  return (
    pitch && (
      <div id="tracked" style={{ left: `${xOf(pitch.hz)}%` }}>
        <b>{pitch.name}</b>
      </div>
    )
  );
}
