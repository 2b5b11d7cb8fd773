import type { Failure } from './failure.js';

/** The fixes that were checked together, each with the files that it changes, and what is wrong with the result. */
export interface Trial<Fix> {
  fixes: readonly Fix[];
  failures: readonly Failure[];
}

/**
 * Finds the fixes to blame for a trial: the suspects, or else the later half, are tried apart from the others, down to
 * one. `attempt` keeps what passes, so that each part is tried on top of the good ones before it.
 */
export async function bisect<Fix extends { files: string[] }>(
  { fixes, failures }: Trial<Fix>,
  attempt: (part: readonly Fix[]) => Promise<Trial<Fix>>,
  refuse: (fix: Fix, reason: string) => void,
): Promise<void> {
  if (failures.length === 0) return;
  if (fixes.length === 1) return refuse(fixes[0]!, failures[0]!.reason);
  const blamed = new Set(failures.flatMap(({ files }) => files));
  const suspects = fixes.filter(({ files }) => files.some((file) => blamed.has(file)));
  const later = suspects.length > 0 && suspects.length < fixes.length ? suspects : fixes.slice(fixes.length >> 1);
  for (const part of [fixes.filter((fix) => !later.includes(fix)), later])
    await bisect(await attempt(part), attempt, refuse);
}
