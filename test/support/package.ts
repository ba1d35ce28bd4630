/** Installs the package as a user would, for the tests of each route and platform. */

import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** A user's environment has nothing of the npm script that runs these tests. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|NODE_ENV|VITEST)/.test(name)),
  ),
  PATH: process.env
    .PATH!.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(':'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

/** npm runs naudiodon's own build, as an older one does, and that build fails, as it does on ARM. */
export const FAILING_NODE_GYP = {
  npm_config_dangerously_allow_all_scripts: 'true',
  npm_config_nodedir: '/nonexistent',
};

/** Rejects with all that the command printed. */
export async function shell(cwd: string, command: string, env: NodeJS.ProcessEnv = {}) {
  const options = { cwd, env: { ...USER_ENV, ...env }, maxBuffer: 2 ** 26 };
  try {
    return await promisify(execFile)('bash', ['--norc', '-euo', 'pipefail', '-c', command], options);
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`, { cause: error });
  }
}

/** Makes a repository of the working tree, so that uncommitted changes are tested too. */
export async function snapshot(folder: string): Promise<string> {
  const repository = join(folder, 'repository');
  const { stdout } = await shell('.', 'git ls-files -z --cached --others --exclude-standard');
  for (const file of stdout.split('\0').filter((each) => existsSync(each)))
    cpSync(file, join(repository, file));
  await shell(
    repository,
    'git init -q && git add . && git -c user.name=test -c user.email=test@localhost commit -qm test',
  );
  return repository;
}

/** `npm pack` in a clone that has had nothing installed. Returns the tarball's path. */
export async function pack(folder: string, repository: string, env?: NodeJS.ProcessEnv): Promise<string> {
  await shell(
    folder,
    `git clone -q ${repository} packed && cd packed && npm pack --pack-destination ..`,
    env,
  );
  await shell(folder, 'rm -rf packed');
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
  );
}
