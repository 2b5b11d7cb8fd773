// In JavaScript, types are imported and defined in doc comments. Moved code needs those that it mentions.
import { ts } from 'ts-morph';
import { withComments } from '../syntax/comments.js';
import type { Edits } from '../syntax/edits.js';
import { bindingsOf, docTagsOf, type ImportBinding } from '../syntax/modules.js';
import { contains } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { MoveSet } from './move-set.js';
import { takenBy, writeTypeImport } from './statements.js';

export function docImportsFor(parsed: Parsed, moveSet: MoveSet, oldSpecifier: () => string): string[] {
  const tags = tagsLeft(parsed, moveSet);
  const isNeeded = (name: string): boolean => mentionsOf(parsed, moveSet, name).includes('moved');
  const imports = tags.filter(ts.isJSDocImportTag).flatMap((tag) => {
    const taken = bindingsOf(tag)
      .map(takenBy)
      .filter(({ local }) => isNeeded(local));
    return writeTypeImport(parsed, 'import', taken, (tag.moduleSpecifier as ts.StringLiteral).text);
  });
  const defined = tags
    .flatMap((tag) => ((ts.isJSDocTypedefTag(tag) || ts.isJSDocCallbackTag(tag)) && tag.name?.text) || [])
    .filter(isNeeded)
    .map((name) => ({ name, local: name, isMarked: false }));
  return [...imports, ...(defined.length > 0 ? writeTypeImport(parsed, 'import', defined, oldSpecifier()) : [])];
}

export function removeUnusedDocImports(edits: Edits, moveSet: MoveSet): void {
  const { parsed } = edits;
  const isUnused = ({ name }: ImportBinding): boolean => {
    const mentions = mentionsOf(parsed, moveSet, name!.text);
    return mentions.length > 0 && !mentions.includes('left');
  };
  for (const tag of tagsLeft(parsed, moveSet).filter(ts.isJSDocImportTag)) {
    const bindings = bindingsOf(tag);
    const comment = tag.parent;
    if (!bindings.every(isUnused)) {
      for (const binding of bindings.filter(isUnused).filter(ts.isImportSpecifier))
        edits.replaceElement(binding.parent.elements, binding, []);
    } else if (comment.tags!.length === 1 && !comment.comment && bindings.length > 0) {
      edits.remove({ start: comment.pos, end: comment.end });
    }
  }
}

function tagsLeft(parsed: Parsed, { statements }: MoveSet): ts.JSDocTag[] {
  const moved = statements.map(withComments);
  const isLeft = ({ pos }: ts.Node): boolean => !moved.some(({ start, end }) => start <= pos && pos < end);
  return parsed.isTypeScript ? [] : docTagsOf(parsed).filter(isLeft);
}

function mentionsOf({ scopes }: Parsed, { statements }: MoveSet, name: string): ('moved' | 'left')[] {
  const isMoved = (mention: ts.Node): boolean =>
    statements.some((statement) => contains(statement, mention) && withComments(statement).start <= mention.pos);
  return scopes.mentionsOf(name).map((mention) => (isMoved(mention) ? 'moved' : 'left'));
}
