import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { Refusal } from './reply.js';

interface Asset {
  type: string;
  text: string;
}

export const PAGE = '/assets/panel/index.html';

const BUILT = new URL('../../../dist/assets/', import.meta.url);
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

let assets: Map<string, Asset> | undefined;

function readAssets(): Map<string, Asset> {
  const found = new Map<string, Asset>();
  try {
    for (const name of readdirSync(BUILT, { recursive: true, encoding: 'utf8' })) {
      const type = TYPES[extname(name)];
      if (type) found.set(`/assets/${name}`, { type, text: readFileSync(new URL(name, BUILT), 'utf8') });
    }
  } catch {
    throw new Refusal(503, 'The panel has not been built. Run: npm run build');
  }
  return found;
}

/** The panel is read whole on first use. A request's path is only ever a key, never a file's name. */
export function findAsset(path: string): Asset {
  assets ??= readAssets();
  const asset = assets.get(path);
  if (!asset) throw new Refusal(404, 'The panel has no such part.');
  return asset;
}
