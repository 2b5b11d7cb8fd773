// New code may use only the syntax that the project's own TypeScript reads.
import { ts } from 'ts-morph';
import { folderOf } from '../../base/paths.js';
import type { Project } from '../../project/project.js';
import { decline } from '../decline.js';
import { Edits } from './edits.js';
import { bindingsOf, docTagsOf, importedName } from './modules.js';
import { isInComment, isInLink, placeOf } from './nodes.js';
import { Parsed } from './parsed.js';
import { quoted } from './style.js';

const IMPORT_TYPE = /\b(?:import|export) type [{*\w]/g;
const TYPE_IN_LIST = /[{,]\s*type [\w$]+\s*(?:[,}]|as )/g;

export function forOwnTypeScript({ packages }: Project, file: string, before: string, after: string): string {
  const version = packages.versionOf('typescript', folderOf(file));
  const isBefore = (major: number, minor: number): boolean =>
    version !== undefined && (version.major < major || (version.major === major && version.minor < minor));
  const gains = (pattern: RegExp): boolean =>
    (after.match(pattern)?.length ?? 0) > (before.match(pattern)?.length ?? 0);
  if ((isBefore(3, 8) && gains(IMPORT_TYPE)) || (isBefore(4, 5) && gains(TYPE_IN_LIST)))
    decline(`TypeScript ${version!.major}.${version!.minor} could not read the new import of a type in ${file}`);
  return isBefore(5, 5) && after.includes('@import') && !before.includes('@import')
    ? withInlineImports(new Parsed(file, after))
    : after;
}

/** `@import { A } from './a.js'` -> `import('./a.js').A` wherever a comment says `A`. */
function withInlineImports(parsed: Parsed): string {
  const { scopes, style } = parsed;
  const edits = new Edits(parsed);
  for (const tag of docTagsOf(parsed).filter(ts.isJSDocImportTag)) {
    const module = `import(${quoted(style, (tag.moduleSpecifier as ts.StringLiteral).text)})`;
    for (const binding of bindingsOf(tag)) {
      const name = importedName(binding);
      for (const mention of scopes.mentionsOf(binding.name!.text)) {
        if (!isInComment(mention) || isInLink(mention) || scopes.variableOf(mention)) continue;
        if (ts.findAncestor(mention, ts.isExpressionWithTypeArguments))
          decline(`the type at ${placeOf(mention)} needs a name, which only TypeScript 5.5 can import in a comment`);
        edits.splice(mention.getStart(), mention.end, name === '*' ? module : `${module}.${name}`);
      }
    }
    edits.remove({ start: tag.parent.pos, end: tag.parent.end });
  }
  return edits.wholeFile().replace(/^(\r?\n)+/, '');
}
