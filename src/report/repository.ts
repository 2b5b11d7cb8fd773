// Hosting services know the repository, not the project in it.
import { createHash } from 'node:crypto';
import { join } from '../base/paths.js';
import type { Finding } from '../model/report.js';
import type { FormatContext } from './context.js';

export function repositoryPath({ rootInRepository }: FormatContext, file: string): string {
  return join(rootInRepository, file) || '.';
}

/** Also differs between two projects of one repository that have the same finding. */
export function repositoryFingerprint({ rootInRepository }: FormatContext, { fingerprint }: Finding): string {
  return rootInRepository === '' ? fingerprint : fingerprintOf(rootInRepository, fingerprint);
}

export function fingerprintOf(...parts: (string | number)[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
}
