// The forms in which tools map one specifier to another.
import { matchStar } from '../base/globs.js';
import { objectOr, stringsOf } from '../project/json.js';
import { HAS_UNKNOWN_PART, itemsIn, originOf } from './config/unknown.js';

/** A path from the root, or another specifier. */
export type AliasTarget = { path: string } | { specifier: string };

export interface Alias {
  /** As the configuration writes it. */
  name: string;
  /** Undefined if it does not match. Empty if the module is left out, and `unread` if the target could not be read. */
  apply(specifier: string): AliasTarget[] | 'unread' | undefined;
}

/** Makes a target of what a configuration wrote. */
export type Anchor = (written: string) => AliasTarget;

function alias(
  name: string,
  value: unknown,
  anchor: Anchor,
  rewrite: (specifier: string, target: string) => string | undefined,
): Alias {
  const targets = stringsOf(itemsIn(value));
  return {
    name,
    apply(specifier) {
      if (rewrite(specifier, '') === undefined) return undefined;
      return targets.length === 0 && value !== false
        ? 'unread'
        : targets.map((target) => anchor(rewrite(specifier, target)!));
    },
  };
}

/** `name` and `name/…`. With a `$` at its end only the name, and with a `*` whatever that stands for. */
export function prefixAlias(name: string, value: unknown, anchor: Anchor): Alias {
  const stem = name.replace(/(?<=.)[/$]$/, '');
  return alias(name, value, anchor, (specifier, target) => {
    if (name.includes('*')) {
      const star = matchStar(name, specifier);
      return star === undefined ? undefined : target.replace('*', () => star);
    }
    if (specifier === stem) return name.endsWith('/') ? undefined : target;
    const isBelow = specifier.startsWith(`${stem}/`) && name !== `${stem}$`;
    return isBelow ? target.replace(/\/$/, '') + specifier.slice(stem.length) : undefined;
  });
}

/** Replaces the match, as Vite does. With `replacesAll` the target stands for the whole specifier, as in Jest. */
export function patternAlias(pattern: RegExp, value: unknown, anchor: Anchor, replacesAll = false): Alias {
  return alias(pattern.source, value, anchor, (specifier, target) => {
    const match = specifier.match(new RegExp(pattern, pattern.flags.replace('g', '')));
    if (!match) return undefined;
    return replacesAll
      ? target.replace(/[$\\](\d)/g, (_, group: string) => match[Number(group)] ?? '')
      : specifier.replace(pattern, target);
  });
}

/** An object of prefixes, or a list of `{ find, replacement }` or `{ name, alias }`. */
export function aliasesFrom(value: unknown, anchor: Anchor): Alias[] {
  if (!Array.isArray(value)) {
    const own = Object.entries(objectOr(value))
      .filter(([name]) => name !== HAS_UNKNOWN_PART)
      .map(([name, target]) => prefixAlias(name, target, anchor));
    return [...own, ...(originOf(value)?.added.length ? aliasesFrom(originOf(value)!.added, anchor) : [])];
  }
  return itemsIn(value)
    .map(objectOr)
    .flatMap((entry) => {
      const [find, target] = [entry.find ?? entry.name, entry.replacement ?? entry.alias];
      if (find instanceof RegExp) return patternAlias(find, target, anchor);
      return typeof find === 'string' ? prefixAlias(find, target, anchor) : [];
    });
}

/** For tools in which every target is a path, and the longest name wins. */
export function folderAliases(table: unknown, anchor: Anchor): Alias[] {
  return aliasesFrom(table, anchor).sort((a, b) => b.name.length - a.name.length);
}
