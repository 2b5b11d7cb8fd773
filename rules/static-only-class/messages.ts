import { count, listOf } from '../../src/base/wording.js';
import { handedDown, type Handover } from '../handover.js';
import type { Messages } from '../rule.js';

export const MESSAGES = {
  namespace: (name: string) =>
    `${name} has only static members and is never instantiated: it is a namespace written as a class.`,
  globalObject: (name: string, fields: string[]) =>
    `${name} has only static members and is never instantiated: it is a global object that holds ${listOf(fields)}.`,

  changes: (name: string, field: string) => `${name}.${field} changes here`,
  holdsClient: (name: string, field: string, library: string) => `${name}.${field} holds a client of ${library}`,
  usesIdentity: (name: string) => `uses ${name} itself as a value`,

  makeInstance: (name: string, fields: string[], handover: Handover) =>
    `Make ${name} a real instance: keep ${listOf(fields)} in instance fields, and create it ${handedDown(handover)}.`,
  makePlain: (verb: 'Declare' | 'Export', members: string[], kinds: string[], sites: number, files: number) =>
    `${verb} ${listOf(members)} as ${members.length === 1 ? `a plain ${kinds[0]}` : `plain ${kinds.join('s and ')}s`}; ${changed(sites, files)}.`,
  moveMembers: (name: string, sites: number, files: number) =>
    `Move the members of ${name} to module level; ${changed(sites, files)}.`,
  useObject: (name: string) => `Where ${name} itself is needed as a value, use a plain object.`,

  // Why `--fix` leaves a class alone.
  isPublic: (entry: string) => `it is part of the public API, through ${entry}`,
  holdsState: (fields: string[]) => `it holds state in ${listOf(fields)}`,
  isVariant: 'another build has another file in its place',
  usedAsValue: (file: string, line: number) => `the class itself is used at ${file}:${line}`,
  usedAsThis: 'the class itself is used through this',
  isMember: 'it is a member of a namespace or an object',
  notRewritable: (file: string) => `it is used in ${file}, which cannot be rewritten`,
  reassigned: (member: string, file: string, line: number) => `${member} is reassigned at ${file}:${line}`,
} satisfies Messages;

const changed = (sites: number, files: number): string =>
  sites === 0
    ? 'no call site changes'
    : `${count(sites, 'call site')} in ${count(files, 'file')} ${sites === 1 ? 'changes' : 'change'}`;
