/** Gravest first. */
export const RISKS = ['breaks', 'fragile', 'deferred'] as const;

export type Risk = (typeof RISKS)[number];

export function graver(a: Risk | undefined, b: Risk | undefined): Risk | undefined {
  return a === undefined || (b !== undefined && RISKS.indexOf(b) < RISKS.indexOf(a)) ? b : a;
}

/** How an import on a cycle of packages or folders lies to its main direction. */
export type Direction = 'along' | 'against';
