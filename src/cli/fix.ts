import { runLint, type LintFlags } from './lint.js';

export interface FixFlags {
  fix?: boolean;
  fixDryRun?: boolean;
  unsafe?: boolean;
}

export async function runFix(paths: string[], flags: LintFlags & FixFlags): Promise<void> {
  await runLint(paths, flags);
}
