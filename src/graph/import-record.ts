import { namesCarried, targetOf } from './edge-wording.js';
import type { Import } from './types.js';
import type { EdgeKind } from '../model/edge-kinds.js';

/** An import as JSON has it. */
export interface ImportRecord {
  from: string;
  to: string;
  line: number;
  specifier: string;
  kind: EdgeKind;
  names: string[];
}

export function importRecord(edge: Import): ImportRecord {
  const { from, fact, kind } = edge;
  return {
    from: from.file,
    to: targetOf(edge),
    line: fact.line,
    specifier: fact.specifier,
    kind,
    names: namesCarried(edge),
  };
}
