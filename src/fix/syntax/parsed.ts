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

/** Parses each version of a file once. */
export function createParser(): Parser {
  const known = new Map<string, Map<string, Parsed>>();
  return (file, text) => {
    const versions = getOrCreate(known, file, () => new Map<string, Parsed>());
    return getOrCreate(versions, text, () => new Parsed(file, text));
  };
}
