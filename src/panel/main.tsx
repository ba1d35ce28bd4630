import { render } from 'preact';
import { App } from './app.js';
import { link } from './link/link.js';

link.connect();
render(<App />, document.body);
