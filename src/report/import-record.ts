import { namesCarried, targetOf } from '../graph/edge-wording.js';
import type { Import } from '../graph/types.js';
import type { EdgeKind } from '../model/edge-kinds.js';

/** An import in the JSON of `graph` and `why`. */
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
