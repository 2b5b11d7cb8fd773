/** `load`: loads the target at load. `lazy`: loads it later. `type`: erased by the compiler. */
export type EdgeKind = 'load' | 'lazy' | 'type';

/** Strongest first. */
export const EDGE_KINDS: readonly EdgeKind[] = ['load', 'lazy', 'type'];

export function byStrength(a: { kind: EdgeKind }, b: { kind: EdgeKind }): number {
  return EDGE_KINDS.indexOf(a.kind) - EDGE_KINDS.indexOf(b.kind);
}
