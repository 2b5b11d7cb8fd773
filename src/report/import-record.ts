import { namesCarried } from '../graph/edge-wording.js';
import type { Edge } from '../graph/types.js';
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

export function importRecord(edge: Edge): ImportRecord {
  const { from, to, fact, kind } = edge;
  return { from: from.file, to: to.file, line: fact.line, specifier: fact.specifier, kind, names: namesCarried(edge) };
}
