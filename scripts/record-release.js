// Builds a commit in a temporary folder, and records what it offers in test/compat/releases/VERSION.
// usage: npm run record-release -- COMMIT
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { main, ROOT, say, SetupError } from './setup/shell.js';

const git = (...words) => execFileSync('git', words, { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' }).trim();

function findCommit([given, ...stray]) {
  if (!given || given.startsWith('-') || stray.length > 0)
    throw new SetupError('name one commit or tag, as in: npm run record-release -- HEAD');
  try {
    return git('rev-parse', '--verify', `${given}^{commit}`);
  } catch {
    throw new SetupError(`git has no commit "${given}". Check the name, or fetch it first.`);
  }
}

function step(failure, [command, ...words], options) {
  if (spawnSync(command, words, { stdio: 'inherit', ...options }).status !== 0)
    throw new SetupError(`${failure} The errors are above. Nothing was recorded.`);
}

await main(() => {
  const commit = findCommit(process.argv.slice(2));
  const { version } = JSON.parse(git('show', `${commit}:package.json`));
  const home = join(ROOT, 'test/compat/releases', version);
  if (existsSync(home)) {
    throw new SetupError(
      `${version} is recorded already. For the next release, commit a higher version in package.json. ` +
        `To record this one again, remove ${relative(ROOT, home)} first.`,
    );
  }
  const scratch = mkdtempSync(join(tmpdir(), 'sallen-release-'));
  const [archive, build, folder] = ['source.tar', 'build', 'recording'].map((name) => join(scratch, name));
  try {
    for (const each of [build, folder]) mkdirSync(each);
    git('archive', '--output', archive, commit);
    step('the commit could not be unpacked.', ['tar', '-xf', archive, '-C', build]);
    step('the commit did not build.', [process.execPath, 'scripts/setup.js', 'build'], { cwd: build });
    const env = { ...process.env, RELEASE_BUILD: build, RELEASE_FOLDER: folder, RELEASE_COMMIT: commit };
    const recorder = ['node_modules/.bin/vitest', 'run', '--config', 'test/compat/record/vitest.config.ts'];
    step('a probe failed.', recorder, { cwd: ROOT, env });
    cpSync(folder, home, { recursive: true });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  say(`recorded ${commit.slice(0, 7)} in ${relative(ROOT, home)}`);
});
