import { render } from 'preact';
import { App } from './app.js';
import { link } from './link/link.js';
import { guardDoubleTaps } from './ui/double-tap.js';

guardDoubleTaps();
link.connect();
render(<App />, document.body);
