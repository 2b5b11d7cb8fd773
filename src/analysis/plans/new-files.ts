// The new file of a step: its name, and what it holds under which names.
import { unique } from '../../base/collections.js';
import { baseName, filesBelow, folderOf, pathBelow } from '../../base/paths.js';
import { camelCase, upperFirst, wordsOf } from '../../base/wording.js';
import type { Module } from '../../graph/types.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Declaration } from './declarations.js';
import { newFileFor, stemOf } from './file-name.js';
import type { Move } from './options.js';
import { subjectsOf } from './subjects.js';

export interface NewFile {
  file: string;
  /** The file that its code comes from. */
  origin: Module;
  isUpward: boolean;
  /** Those that it is about. */
  roots: Declaration[];
  /** All that no earlier step has moved. */
  declarations: Declaration[];
  /** The members that leave their owner, with the names that they get. */
  extracted: Map<Declaration, string>;
}

export class NewFiles {
  private readonly made: string[] = [];
  private readonly moved = new Set<Declaration>();
  private files: string[] | undefined;

  constructor(private readonly graph: AnalysedGraph) {}

  /** The moves are from one file. Each call reckons with the calls before it. */
  for(moves: readonly Move[]): NewFile {
    const { module: origin, isUpward } = moves[0]!;
    const inOrder = (all: Declaration[]): Declaration[] =>
      unique(all.filter((one) => !this.moved.has(one))).sort((a, b) => a.code.line - b.code.line);
    const declarations = inOrder(moves.flatMap((move) => [...move.declarations]));
    const left = inOrder(moves.flatMap((move) => move.roots));
    const roots = left.length > 0 ? left : moves[0]!.roots;
    for (const one of declarations) this.moved.add(one);
    const loose = declarations.filter(({ owner }) => owner && !declarations.includes(owner));
    const extracted = new Map(loose.map((one) => [one, this.nameOutsideOwner(one)]));

    const folder = folderOf(origin.file);
    const below = filesBelow((this.files ??= [...this.graph.byFile.keys()]), folder);
    const neighbours = [...below, ...this.made.filter((file) => folderOf(file) === folder)].map(
      (file) => pathBelow(folder, file).split('/')[0]!,
    );
    const names = roots.map((one) => extracted.get(one) ?? one.name);
    const subjects = subjectsOf(roots, names);
    const file = newFileFor(
      this.graph,
      origin.file,
      unique(neighbours),
      subjects,
      declarations.some(({ code }) => code.hasJsx),
    );
    this.made.push(file);
    return { file, origin, isUpward, roots, declarations, extracted };
  }

  /** A constant, or one word, says too little in another file, so it gets the subject of its owner in front. */
  private nameOutsideOwner({ module, name, owner, member }: Declaration): string {
    if (member!.variable !== undefined) return member!.variable;
    const [own, ofFolder] = [wordsOf(name), wordsOf(baseName(folderOf(module.file)))];
    const ofOwner = wordsOf(owner!.name === 'default' ? stemOf(module.file) : owner!.name);
    const shared = ofOwner.filter((word) => ofFolder.includes(word));
    const subject = (shared.includes(ofOwner[0]!) ? shared : ofOwner.slice(0, Math.max(1, ofOwner.length - 1))).slice(
      0,
      2,
    );
    const isTaken =
      this.graph.names.bindingsOf(module).has(name) ||
      module.facts.imports.some(({ names }) => names.some((one) => one.name === name));
    const saysEnough = own.length > 2 || (own.length > 1 && (member!.kind === 'function' || own.includes(subject[0]!)));
    if (saysEnough && !isTaken) return name;
    const words = [...subject, ...own];
    if (!/[a-z]/.test(name)) return words.join('_').toUpperCase();
    return /^[A-Z]/.test(name) ? upperFirst(camelCase(words)) : camelCase(words);
  }
}
