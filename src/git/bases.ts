// The commits that a change is compared with.
import fs from 'node:fs';
import path from 'node:path';
import { ArchlintError } from '../base/errors.js';
import type { Repository } from './repository.js';

const CI_HINT = 'In GitHub Actions, set "fetch-depth: 0" on the checkout step; in GitLab CI, set "GIT_DEPTH: 0".';

export async function mergeBaseWith(repository: Repository, revision: string): Promise<string> {
  if (revision === '' || revision.startsWith('-'))
    throw new ArchlintError(`--since needs a branch, tag or commit, not "${revision}".`);
  const base = await repository.ask('merge-base', 'HEAD', revision);
  if (base) return base;

  const commitOf = (name: string): Promise<string | undefined> =>
    repository.ask('rev-parse', '--verify', '--quiet', `${name}^{commit}`);
  const [shallow, head, commit, remote] = await Promise.all([
    repository.run(['rev-parse', '--is-shallow-repository']),
    commitOf('HEAD'),
    commitOf(revision),
    commitOf(`origin/${revision}`),
  ]);
  const isShallow = shallow.toString().trim() === 'true';
  const fail = (cause: string): never => {
    throw new ArchlintError(`--since ${revision}: ${cause}`);
  };
  if (!head) return fail('this branch has no commit yet.');
  if (commit && !isShallow) return fail('it has no commit in common with HEAD.');
  if (commit)
    return fail(`this shallow clone does not reach back to the merge base.\nRun "git fetch --unshallow". ${CI_HINT}`);

  const unknown = 'git knows no such branch, tag or commit';
  if (remote) return fail(`${unknown}. Did you mean "origin/${revision}"?`);
  // A clone of one branch fetches no other unless it is named in full.
  const branch = /^origin\/([^~^:@]+)$/.exec(revision)?.[1];
  const refspec = branch === undefined ? '' : ` origin ${branch}:refs/remotes/origin/${branch}`;
  if (isShallow) return fail(`${unknown} in this shallow clone.\nRun "git fetch --unshallow${refspec}". ${CI_HINT}`);
  return fail(`${unknown}.${refspec && ` To fetch it, run "git fetch${refspec}".`}`);
}

/** While a merge is being committed, its parents besides HEAD. */
export async function mergeHeads(repository: Repository): Promise<string[]> {
  const dotGit = path.join(repository.top, '.git');
  const file = fs.statSync(dotGit).isDirectory()
    ? path.join(dotGit, 'MERGE_HEAD')
    : path.resolve(
        repository.top,
        (await repository.ask('rev-parse', '--git-path', 'MERGE_HEAD')) ?? '.git/MERGE_HEAD',
      );
  if (fs.existsSync(file)) return fs.readFileSync(file, 'latin1').match(/^[\da-f]{40,}/gm) ?? [];

  // git runs pre-merge-commit before it writes that file, but has a variable for each commit that it merges.
  const named = Object.keys(process.env).flatMap((name) => /^GITHEAD_([\da-f]{40,})$/i.exec(name)?.[1] ?? []);
  // They may come from a merge in another repository, such as the one around a submodule.
  const known = await Promise.all(
    named.map((id) => repository.ask('rev-parse', '--verify', '--quiet', `${id}^{commit}`)),
  );
  return known.filter((id) => id !== undefined);
}
