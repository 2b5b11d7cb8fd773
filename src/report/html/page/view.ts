// What follows from the state: the code with the chosen steps made, and the part of it that is on the map.
import { compareText, getOrCreate, unique } from '../../../base/collections.js';
import { graver, type Risk } from '../../../model/risk.js';
import type { Import, Model, Step } from './model.js';
import type { State } from './state.js';
import { contains, type Item } from './tree.js';

export interface View {
  made: Step[];
  freed: ReadonlySet<Item>;
  newFiles: Item[];
  /** For each file on a cycle, and each folder around one. */
  inCycles: ReadonlyMap<Item, { files: number; risk?: Risk }>;
  /** Of the whole project. */
  imports: Import[];
  /** Those on the map. */
  drawn: Import[];
  /** Those of the selected arrow. */
  chosen: Import[];
  /** The boxes, if the map shows a cycle. */
  members?: Item[];
  isOfPackages: boolean;
}

/** In a larger cycle a step's arrows get lost among the others. */
const MAX_FILES_AROUND_A_STEP = 12;

/** Whether the map shows only the step's imports, and one way that closes a cycle with them. */
export function isNarrowed({ cycle, step, isWhole }: State): boolean {
  return !!cycle && !!step?.cuts.length && !isWhole && cycle.members.length > MAX_FILES_AROUND_A_STEP;
}

export function viewOf(state: State, model: Model): View {
  const { cycle, step, isAfter, showsTypes, arrow } = state;
  const planned = cycle ? cycle.steps.slice(0, step?.rank) : model.cycles.flatMap(({ steps }) => steps);
  const made = isAfter ? planned : [];
  const freed = new Set(made.flatMap((each) => each.freed));
  const gone = new Set(made.flatMap(({ cuts }) => cuts));
  const after = (imports: readonly Import[]): Import[] => {
    const own = new Set(imports);
    const added = made.flatMap(({ replacements }) => replacements).filter(({ replaces }) => own.has(replaces!));
    return [...imports.filter((each) => !gone.has(each)), ...added];
  };
  const imports = after(
    model.imports.filter((each) => showsTypes || each.kind !== 'type' || each.cycle || each.direction),
  );

  const part = step && isNarrowed(state) ? [...step.cuts, ...step.wayBack] : undefined;
  const drawn = cycle ? after(part ?? cycle.imports) : imports;
  const isOfPackages = cycle !== undefined && !cycle.risk;
  const newFiles = unique(made.flatMap(({ newFile }) => newFile ?? []));
  const endsOf = (some: readonly Import[]): Item[] => some.flatMap(({ from, to }) => [from, to]);
  const members = isOfPackages
    ? cycle.members
    : cycle &&
      unique([...(part ? endsOf(part) : [...cycle.members, ...newFiles]), ...endsOf(drawn)]).sort((a, b) =>
        compareText(a.path, b.path),
      );
  const isAt = (end: 'from' | 'to', each: Import): boolean => arrow![end].some((item) => contains(item, each[end]));
  const chosen = arrow ? drawn.filter((each) => isAt('from', each) && isAt('to', each)) : [];
  return {
    made,
    freed,
    newFiles,
    inCycles: countInCycles(model, freed),
    imports,
    drawn,
    chosen,
    members,
    isOfPackages,
  };
}

function countInCycles({ cycles }: Model, freed: ReadonlySet<Item>): View['inCycles'] {
  const counts = new Map<Item, { files: number; risk?: Risk }>();
  for (const { risk, members } of cycles) {
    for (const item of members.flatMap((file) => (risk && !freed.has(file) ? file.trail : []))) {
      const own = getOrCreate(counts, item, () => ({ files: 0, risk }));
      own.files++;
      own.risk = graver(own.risk, risk);
    }
  }
  return counts;
}
