import { ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import { extensionOf } from '../../base/paths.js';
import { readComponent, scriptsOnly } from '../../parse/components/scripts.js';
import { isComponentFile } from '../../project/file-kinds.js';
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
    this.ast = parseCode(file, text);
    this.isTypeScript = languageOf(file, text).includes('ts');
  }

  get scopes(): Scopes {
    return (this.knownScopes ??= new Scopes(this.ast));
  }

  get style(): Style {
    return (this.knownStyle ??= styleOf(this.ast));
  }
}

/** Of a component, only the scripts. Their offsets stay true. */
export function parseCode(file: string, text: string): ts.SourceFile {
  if (!isComponentFile(file)) return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const kind = languageOf(file, text) === 'ts' ? ts.ScriptKind.TS : ts.ScriptKind.TSX;
  return ts.createSourceFile(file, scriptsOnly(text, extensionOf(file)), ts.ScriptTarget.Latest, true, kind);
}

function languageOf(file: string, text: string): string {
  return isComponentFile(file) ? readComponent(text, extensionOf(file)).language : extensionOf(file);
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
