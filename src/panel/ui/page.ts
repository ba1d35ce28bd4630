/** Which page is shown, and whether anyone can see it. The page is in the address, so Back and bookmarks work. */

import { pinWanted } from '../link/api.js';
import { Cell } from '../link/cell.js';
import { closeSheet } from './sheet.js';

const PAGES = ['play', 'edit', 'presets', 'setlists', 'stage', 'controls', 'setup'] as const;

export type Page = (typeof PAGES)[number];

function pageInAddress(): Page {
  return PAGES.find((name) => location.hash === `#${name}`) ?? 'play';
}

export const page = new Cell(pageInAddress());
/** False while the tab is in the background, or the phone's screen is off. */
export const visible = new Cell(!document.hidden);

addEventListener('hashchange', () => {
  closeSheet();
  pinWanted.value?.(false);
  page.value = pageInAddress();
});
document.addEventListener('visibilitychange', () => (visible.value = !document.hidden));
