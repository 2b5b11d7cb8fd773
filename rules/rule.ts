import type * as v from 'valibot';
import type { AnalysedGraph } from '../src/analysis/analysed-graph.js';
import type { ImportPolicy } from '../src/analysis/plans/options.js';
import { oneOf, strict } from '../src/base/validation.js';
import { describeEdge } from '../src/graph/edge-wording.js';
import type { Edge, Import, Module } from '../src/graph/types.js';
import type { EdgeKind } from '../src/model/edge-kinds.js';
import type { Place } from '../src/model/facts.js';
import type { Priority } from '../src/model/priority.js';
import type { Finding, Location, RelatedLocation, Suggestion } from '../src/model/report.js';
import type { Scopes } from '../src/model/settings.js';

export type Level = 'off' | 'warn' | 'error';

export interface RuleContext<Options> {
  graph: AnalysedGraph;
  options: Options;
  scopes: Scopes;
  /** An earlier version is being judged, only to compare with. Today's configuration need not fit it. */
  isBaseVersion: boolean;
  /** Cycles are only compared with known ones, and need no advice. */
  skipsPlans: boolean;
  /** Whether a comment exempts the import from this rule. Asking counts as a use of the comment. */
  isExempt: (edge: Edge) => boolean;
  /** Advice may add only the imports that it allows. */
  mayImport: ImportPolicy;
}

export interface RuleFinding extends Location, Pick<Finding, 'message' | 'related' | 'suggestions'> {
  symbol?: string;
  /** `data.files`, where present, lists all the files that the finding is about. */
  data?: Finding['data'];
  /** Default: `normal`. In code that does not ship, it is lowered. */
  priority?: Priority;
  /** The priority holds also where the code does not ship. */
  appliesToNonProduction?: boolean;
  topic?: string;
  /** Lower ranks are reported first. The whole part is the grade, which builds compare; the fraction breaks ties. */
  rank?: number;
  /** Where a suppression comment may stand, if the finding lies further down in a statement. */
  statementLine?: number;
  /** Findings of more specific rules about the same code. If one of them is made, this one is left out. */
  yieldsTo?: (Location & { rule: string })[];
}

/** A pure function from the graph to findings, with all that configuration and help need to know about it. */
export interface Rule<Options = unknown> {
  name: string;
  /** One sentence. */
  description: string;
  defaultLevel: Level;
  /** Fills in the defaults when given `{}`. Absent if the rule has no options. */
  options?: v.GenericSchema<unknown, Options>;
  /** The options that are lists of globs, which start at the folder of their configuration. */
  globOptions?: readonly string[];
  /** The source of a plugin's check, which tells it from another of the same name. */
  code?: string;
  /** The rule asks `isExempt` itself, so comments do not silence its findings as a whole. */
  exemptsImports?: boolean;
  /** The rule judges where imports lead, so it runs on each build in which that differs. */
  judgesEachBuild?: boolean;
  /** The simulation runs only if such a rule is on. */
  readsLoadOrder?: boolean;
  /** The kinds of import on whose cycles it asks what declarations need. */
  cycleKinds?(options: Options): EdgeKind[];
  /** The imports that it would not report. */
  importPolicy?(context: Pick<RuleContext<Options>, 'graph' | 'options' | 'scopes'>): ImportPolicy;
  check(context: RuleContext<Options>): RuleFinding[];
}

/** All the text of a rule's findings. An entry is a whole sentence or note; code chooses entries, and builds none. */
export type Messages = Record<string, string | ((...values: never[]) => string)>;

/** The sentences that apply, one after the other. */
export function sentences(...all: (string | false | undefined)[]): string {
  return all.filter(Boolean).join(' ');
}

export function locate({ file }: Module, { line, column }: Place): Location {
  return { file, line, column };
}

export function evidence(module: Module, place: Place, message: string): RelatedLocation {
  return { ...locate(module, place), message };
}

export function chainAsEvidence(chain: readonly Import[]): RelatedLocation[] {
  return chain.map((link) => evidence(link.from, link.fact, describeEdge(link)));
}

export function manual(title: string): Suggestion {
  return { title, fix: 'manual' };
}

/** The files that a finding is about. */
export function filesOf({ file, data }: Pick<RuleFinding, 'file' | 'data'>): string[] {
  return Array.isArray(data?.files) ? (data.files as string[]) : [file];
}

export const LEVEL = oneOf(['off', 'warn', 'error']);

export function optionsSchemaOf({ options }: Rule): v.GenericSchema {
  return options ?? strict({});
}
