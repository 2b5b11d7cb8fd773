import type { ts } from 'ts-morph';
import type { Site } from '../../model/facts.js';
import type { Ref } from '../../model/refs.js';
import type { Source } from '../source.js';
import { isFunction } from '../syntax/nodes.js';
import { enclosingOwner, isImmediatelyInvoked, ownerOf, type Owner } from './at-load.js';
import { RequestContexts } from './per-request.js';

/** All of a site but its place. */
export type Context = Readonly<Omit<Site, 'line' | 'column'>>;

/** Says in which function a node stands, and when that runs. */
export class Contexts {
  readonly requests: RequestContexts;
  private readonly contexts = new Map<Owner | undefined, Context>();

  constructor(
    private readonly source: Source,
    private readonly declaredName: (node: ts.Node) => Ref | undefined,
  ) {
    this.requests = new RequestContexts(source);
  }

  siteOf(node: ts.Node): Site {
    return { ...this.source.placeOf(node), ...this.of(node) };
  }

  /** Nodes in the same function get the same object. */
  of(node: ts.Node): Context {
    const owner = enclosingOwner(node);
    // The top level of a component is partly the module's and partly each instance's.
    if (!owner && this.source.component) return this.findContext(node);
    let context = this.contexts.get(owner);
    if (!context) this.contexts.set(owner, (context = this.findContext(node)));
    return context;
  }

  private findContext(node: ts.Node): Context {
    const innermost = ownerOf(node);
    let owner = innermost;
    while (owner && this.declaredName(owner) === undefined) owner = ownerOf(owner);
    // An async function that is invoked on the spot starts to run with the code around it.
    let starter = innermost;
    while (starter && isFunction(starter) && isImmediatelyInvoked(starter) && !starter.asteriskToken)
      starter = ownerOf(starter);
    return {
      within: owner && this.declaredName(owner),
      nested: owner !== starter || (!owner && this.source.runsPerInstance(node)) || undefined,
      inRequest: this.requests.includes(node) || undefined,
      atRender: this.requests.isAtRender(node) || undefined,
      atLoad: this.source.timing.runsOnlyAtLoad(node, innermost) || undefined,
    };
  }
}
