// A version of the project in memory, and the changes that are being planned on top of it.
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { getOrCreate } from '../base/collections.js';
import { decode, type Decoded } from '../base/encoding.js';
import type { Analysis } from '../engine/analyse.js';
import type { Resolver } from '../graph/resolve/resolver.js';
import type { Import } from '../graph/types.js';
import { isComponentFile } from '../project/file-kinds.js';
import type { Project } from '../project/project.js';
import { decline } from './decline.js';
import { encode } from './encode.js';
import type { UntrackedReferences } from './untracked-references.js';
import { Edits } from './syntax/edits.js';
import { forOwnTypeScript } from './syntax/old-typescript.js';
import type { Parsed, Parser } from './syntax/parsed.js';
import { withListsWrapped } from './syntax/wrapping.js';
import { newSyntaxError } from './verify/grammar.js';
import { mayClash, offersOf, withBarrels } from './verify/linking.js';
import { fusedStatement } from './verify/untouched.js';

/** What stays the same for a whole run. */
export interface FixContext {
  parse: Parser;
  untracked: UntrackedReferences;
}

/** What one fix changes. */
export class Change {
  readonly edits = new Map<string, Edits>();
  /** Each takes its encoding from the file that it is `like`. */
  readonly created: { file: string; text: string; like: string }[] = [];
  readonly exported: { file: string; name: string }[] = [];
  /** Says what was done. */
  summary = '';
  /** The symbols of other findings in the same file that this fix settles too. */
  settles: string[] = [];

  in(parsed: Parsed): Edits {
    return getOrCreate(this.edits, parsed.file, () => new Edits(parsed));
  }
}

export class Draft {
  /** Of the version that the draft started from. */
  readonly graph: AnalysedGraph;
  readonly project: Project;
  readonly resolver: Resolver;
  readonly contents = new Map<string, Buffer>();
  /** The files whose exports are no longer declared as they were. */
  readonly reshaped = new Set<string>();
  /** For each new file, the one that its code comes from. */
  readonly origins = new Map<string, string>();
  private readonly decoded = new Map<string, Decoded>();
  private readonly newExports = new Set<string>();

  constructor(
    { graph, project, resolver }: Analysis,
    readonly context: FixContext,
  ) {
    this.graph = graph;
    this.project = project;
    this.resolver = resolver;
  }

  textOf(file: string): string {
    return this.decodedOf(file).text;
  }

  /** Declines for a file that cannot be rewritten. */
  open(file: string): Parsed {
    if (isComponentFile(file)) decline(`${file} is a component, which cannot be rewritten`);
    return this.openImports(file);
  }

  /** Also opens a component, whose markup may use any of the names in its scripts. */
  openImports(file: string): Parsed {
    const { problem, isFlow, imports } = this.graph.byFile.get(file)?.facts ?? {};
    if (imports?.some(({ turn }) => turn !== undefined)) decline(`${file} has imports that its framework adds`);
    if (isFlow) decline(`${file} is written in Flow, which cannot be rewritten`);
    if (problem) decline(`${file} could not be analysed in full (line ${problem.line})`);
    return this.context.parse(file, this.textOf(file));
  }

  importAt(file: string, specifier: string): Import | undefined {
    const links = this.graph.byFile.get(file)?.imports.filter(({ fact }) => fact.specifier === specifier) ?? [];
    return links.find(({ kind }) => kind === 'load') ?? links[0];
  }

  /**
   * Whether the name is taken among the file's exports, or those of a barrel that passes all of them on. Declines where
   * no name can be proved free.
   */
  exportsName(file: string, name: string): boolean {
    return this.withBarrels(file).some((at) => {
      const { bindings, unknown } = offersOf(this.graph, this.graph.byFile.get(at)!, name);
      if (unknown) decline(mayClash(unknown));
      return bindings.size > 0 || this.newExports.has(`${at}\n${name}`);
    });
  }

  /** The file, and those that `export *` from it at any distance. */
  withBarrels(file: string): string[] {
    const module = this.graph.byFile.get(file);
    return module ? withBarrels(module).map((barrel) => barrel.file) : [];
  }

  /** Takes all of a change or, if it declines, none. Returns the files that it touched. */
  apply({ edits, created, exported }: Change): string[] {
    const texts = [...[...edits].map(([file, edit]) => ({ file, text: edit.wholeFile(), like: file })), ...created];
    const results = texts
      .map((one) => ({ ...one, text: this.finished(one.file, this.textOf(one.like), one.text) }))
      .filter(({ file, text, like }) => file !== like || text !== this.textOf(file))
      .map(({ file, text, like }) => {
        const original = this.decodedOf(like);
        const fused = file === like ? fusedStatement(file, original.text, text) : undefined;
        if (fused !== undefined) decline(`"${fused}" in ${file} would run together with its neighbour`);
        const error = newSyntaxError(this.graph.byFile.get(this.origins.get(like) ?? like)!, original.text, text);
        if (error !== undefined) decline(`${file} would not be valid JavaScript: ${error}`);
        const decoded = { ...original, text };
        const bytes = encode(decoded);
        const isLossless = encode(original).equals(this.bytesOf(like)) && decode(bytes).text === text;
        if (!isLossless) decline(`the encoding of ${like} could not be kept`);
        return { file, decoded, bytes };
      });
    if (results.length === 0) decline('there is nothing to rewrite');
    for (const { file, decoded, bytes } of results) {
      this.decoded.set(file, decoded);
      this.contents.set(file, bytes);
    }
    for (const { file, like } of created) this.origins.set(file, like);
    for (const { file, name } of exported)
      for (const at of this.withBarrels(file)) {
        this.newExports.add(`${at}\n${name}`);
        this.reshaped.add(at);
      }
    return results.map(({ file }) => file);
  }

  /** Takes on what a draft on top of this one has made. */
  absorb({ contents, origins, reshaped }: Draft): void {
    for (const [file, bytes] of contents) this.contents.set(file, bytes);
    for (const [file, origin] of origins) this.origins.set(file, this.origins.get(origin) ?? origin);
    for (const file of reshaped) this.reshaped.add(file);
  }

  private finished(file: string, before: string, after: string): string {
    return withListsWrapped(this.project.source, file, before, forOwnTypeScript(this.project, file, before, after));
  }

  private bytesOf(file: string): Buffer {
    return this.contents.get(file) ?? this.project.source.read(file);
  }

  private decodedOf(file: string): Decoded {
    return getOrCreate(this.decoded, file, () => decode(this.bytesOf(file)));
  }
}
