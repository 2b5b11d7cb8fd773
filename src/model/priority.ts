/** Most urgent first. */
export const PRIORITIES = ['high', 'normal', 'low'] as const;

/** `high`: it can go wrong today. `normal`: debt in shipped code. `low`: contained, or the idiom of its framework. */
export type Priority = 'high' | 'normal' | 'low';

export function byPriority(a: { priority: Priority }, b: { priority: Priority }): number {
  return PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority);
}
