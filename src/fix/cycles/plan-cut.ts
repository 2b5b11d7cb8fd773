import type { Remedy } from '../../analysis/cuts/remedies.js';
import type { Edge } from '../../graph/types.js';
import type { Change, Draft } from '../draft.js';
import { planBypass } from './bypass.js';
import { planMove } from './move.js';
import { planTypeOnly } from './type-only.js';

export function planCut(draft: Draft, edge: Edge, remedy: Remedy): Change {
  if (remedy === 'bypass-barrel') return planBypass(draft, edge);
  return remedy === 'move-declarations' ? planMove(draft, edge) : planTypeOnly(draft, edge);
}
