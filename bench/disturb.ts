/** Loaded into the daemon with --import. Each word on standard input sets what its main thread suffers. */

import { isMainThread } from 'node:worker_threads';

const kept: unknown[] = [];

const DISTURBANCES: Partial<Record<string, () => void>> = {
  /** Keeps enough alive that the old generation is collected too. */
  churn() {
    kept[Math.floor(200 * Math.random())] = Array.from({ length: 5000 }, (_, n) => ({ text: `${n}` }));
  },
  block() {
    for (const end = Date.now() + 1000; Date.now() < end;);
  },
};

if (isMainThread) {
  let timer: NodeJS.Timeout | undefined;
  process.stdin.on('data', (word) => {
    clearInterval(timer);
    kept.length = 0;
    const disturbance = DISTURBANCES[word.toString()];
    if (disturbance) timer = setInterval(disturbance, 1);
  });
}
