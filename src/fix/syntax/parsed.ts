import { ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import { Scopes } from './scopes.js';
import { styleOf, type Style } from './style.js';

/** One version of one file. */
export class Parsed {
  readonly ast: ts.SourceFile;
  readonly isTypeScript: boolean;
  private knownScopes: Scopes | undefined;
  private knownStyle: Style | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    this.ast = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    this.isTypeScript = /\.[cm]?tsx?$/.test(file);
  }

  get scopes(): Scopes {
    return (this.knownScopes ??= new Scopes(this.ast));
  }

  get style(): Style {
    return (this.knownStyle ??= styleOf(this.ast));
  }
}

export type Parser = (file: string, text: string) => Parsed;

export function createParser(): Parser {
  const known = firstAndLatest<Parsed>();
  return (file, text) => known(file, text, () => new Parsed(file, text));
}

/** A cache of syntax trees that keeps two versions under each key: the ones that are compared. */
export function firstAndLatest<Tree>(): (key: string, text: string, parse: () => Tree) => Tree {
  const known = new Map<string, Map<string, Tree>>();
  return (key, text, parse) => {
    const versions = getOrCreate(known, key, () => new Map<string, Tree>());
    if (!versions.has(text) && versions.size > 1) versions.delete([...versions.keys()][1]!);
    return getOrCreate(versions, text, parse);
  };
}
