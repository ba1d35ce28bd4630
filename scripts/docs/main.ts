/** `npm run docs`: rewrites the parts of docs/ that come from the code. */

import { writeFileSync } from 'node:fs';
import { commandsPage } from './commands/page.js';
import { drivenFigure } from './driven.js';
import { parametersPage } from './parameters.js';
import { presetsPage } from './presets.js';
import { responsesFigure } from './responses.js';
import { writeSounds } from './sounds/index.js';
import { sweepFigure } from './sweep.js';

writeFileSync('docs/reference/commands.md', await commandsPage());
writeFileSync('docs/reference/parameters.md', await parametersPage());
writeFileSync('docs/reference/factory-presets.md', await presetsPage());
writeFileSync('docs/images/driven.svg', drivenFigure());
writeFileSync('docs/images/responses.svg', responsesFigure());
writeFileSync('docs/images/sweep.svg', sweepFigure());
writeSounds();
