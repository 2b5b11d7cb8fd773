import { Graph } from '../graph/graph.js';
import { RECALL_NOTHING, type Recall } from '../model/recall.js';
import type { Breakage } from './load-order/breakages.js';
import { ModuleRoles } from './module-roles.js';
import { Calls } from './calls/call-graph.js';
import { RequestData } from './calls/request-data.js';
import type { GroupVerdict } from './load-order/judge-group.js';
import type { ProgramStore } from './load-order/program-store.js';
import { Classes } from './state/classes.js';
import { StateIndex } from './state/state.js';

/** The linked project with the answers of the analyses, as rules see it. */
export class AnalysedGraph extends Graph {
  readonly classes: Classes;
  readonly calls: Calls;
  /** The failures at load that no group causes. */
  readonly otherBreakages: Breakage[] = [];
  private stateIndex: StateIndex | undefined;
  private knownRoles: ModuleRoles | undefined;
  private requestData: RequestData | undefined;

  constructor(
    { modules, byFile, names, starts, builds }: Graph,
    /** What the simulation found for each group. */
    readonly loadOrder: readonly GroupVerdict[],
    readonly programs: ProgramStore,
    readonly recall: Recall = RECALL_NOTHING,
  ) {
    super(modules, byFile, names, starts, builds);
    this.classes = new Classes(names);
    this.calls = new Calls(names, this.classes);
  }

  get roles(): ModuleRoles {
    return (this.knownRoles ??= new ModuleRoles(this));
  }

  get requests(): RequestData {
    return (this.requestData ??= new RequestData(this.modules, this.names, this.calls, this.roles));
  }

  /** The bindings that can change after load. */
  get state(): StateIndex {
    return (this.stateIndex ??= new StateIndex(this, this.classes));
  }
}
