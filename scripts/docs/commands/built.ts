import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/**
 * Imports a file by its path in the checkout. The commands find package.json and systemd/ from where they
 * lie, so they are taken from dist/, not from the copy that is compiled along with these scripts.
 */
export function importFromCheckout<Module>(path: string): Promise<Module> {
  return import(pathToFileURL(resolve(path)).href) as Promise<Module>;
}
