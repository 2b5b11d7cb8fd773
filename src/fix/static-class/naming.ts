// Names for the new functions and constants: the member's own where that is free, else with the class's in front.
import { ts } from 'ts-morph';
import { getOrCreate, groupBy } from '../../base/collections.js';
import { camelCase, upperFirst, wordsOf } from '../../base/wording.js';
import type { Draft } from '../draft.js';
import { pickName } from '../syntax/names.js';
import { publicMembers, type Member, type StaticClass } from './members.js';
import type { Supplier, Uses } from './uses.js';

/** These say nothing in another file, once the class's name is gone. */
const VAGUE_NAME =
  /^(get|set|has|is|of|from|to|put|remove|clear|reset|init|create|make|build|run|execute|apply|call|load|save|read|write|open|close|start|stop|update|find|list|all|parse|format|convert|validate|check|equals?|compare|map|filter|keys|values|size|name|type|value|log|info|warn|error|debug)$/;

export interface Naming {
  /** As declared and exported. */
  own: (member: Member) => string;
  /** In the scope of each supplier, for the members that it has to supply. */
  local: ReadonlyMap<Supplier, ReadonlyMap<Member, string>>;
}

export function chooseNames(draft: Draft, found: StaticClass, uses: Uses): Naming {
  const { suppliers, removed, exporters, passedOn } = uses;
  const takenIn = new Map<string, Set<string>>();
  const local = new Map<Supplier, Map<Member, string>>();
  const [home] = suppliers;
  const own = (member: Member): string => local.get(home!)!.get(member)!;
  // Public members choose first, as their names matter more.
  const members = [...new Set([...publicMembers(found), ...found.members.values()])];

  for (const supplier of suppliers) {
    const { parsed, scope } = supplier;
    const usesOf = groupBy(supplier.uses, ({ member }) => member);
    const taken = getOrCreate(takenIn, parsed.file, () => new Set<string>());
    const names = new Map<Member, string>();
    local.set(supplier, names);
    for (const member of members.filter((candidate) => supplier === home || usesOf.has(candidate))) {
      const sites = (usesOf.get(member) ?? []).map(({ node }) => node);
      if (supplier === home && member.assignment) sites.push(member.assignment);
      const isExported = supplier === home && !member.isPrivate;
      // In JSX, a name in lower case means an HTML element.
      const isTag = sites.some(({ parent }) => ts.isJsxOpeningLikeElement(parent));
      const [bare, long] = choicesFor(found, member);
      const isVague = isExported && VAGUE_NAME.test(bare!) && !passedOn.has(member) && suppliers.length > 1;
      const choices = supplier !== home ? [own(member), long!] : isVague ? [long!] : [bare!, long!];
      const name = pickName(
        isTag ? choices.map((choice) => upperFirst(choice)) : choices,
        (choice) =>
          !taken.has(choice) &&
          parsed.scopes.isFree(choice, scope, sites, removed) &&
          !(isExported && [...exporters].some((file) => draft.exportsName(file, choice))),
      );
      taken.add(name);
      names.set(member, name);
    }
  }
  return { own, local };
}

function choicesFor({ name: className }: StaticClass, { name, kind }: Member): string[] {
  const bare = name.replace(/^#/, '');
  const words = [...wordsOf(className), ...wordsOf(bare)];
  if (kind === 'getter') return [camelCase(['get', ...wordsOf(bare)]), camelCase(['get', ...words])];
  const isUpperCase = /^[A-Z][A-Z\d_]+$/.test(bare);
  const long = isUpperCase ? words.join('_').toUpperCase() : camelCase(words);
  return [bare, !isUpperCase && /^[A-Z]/.test(bare) ? upperFirst(long) : long];
}
