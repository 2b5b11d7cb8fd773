/** The job cannot be done, for a reason that the user can fix. The command line prints it and exits with 2. */
export class ArchlintError extends Error {
  override readonly name = 'ArchlintError';
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  ELOOP: 'its symbolic links form a loop',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** One line on what went wrong, without a stack or an absolute path. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message.split('\n')[0]!;
}

/** For users, where a failure must not end the process. */
export function describeFailure(error: unknown): string {
  return error instanceof ArchlintError ? error.message : `Internal error: ${causeOf(error)}`;
}

/** Undefined if it throws. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
