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

/** Keeps the first version of each file and the latest, which are the ones that are compared. */
export function createParser(): Parser {
  const known = new Map<string, Map<string, Parsed>>();
  return (file, text) => {
    const versions = getOrCreate(known, file, () => new Map<string, Parsed>());
    if (!versions.has(text) && versions.size > 1) versions.delete([...versions.keys()][1]!);
    return getOrCreate(versions, text, () => new Parsed(file, text));
  };
}
