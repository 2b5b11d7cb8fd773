// Whether two versions of a file are the same to a simulation that has touched only some of it, and where its places went.
import type { Module } from '../../../graph/types.js';
import type { ModuleFacts, Place } from '../../../model/facts.js';
import { bodyOf, type Code, type FunctionCode, type Program } from '../../../model/program.js';
import { NOWHERE } from '../interpreter/values.js';

type Fields = Record<string, unknown>;

export class Comparison {
  /** Steps and exports that came or went. They mean nothing, but each costs a little of the budget. */
  drift = 0;
  private readonly places = new Map<string, Place | null>();

  /** Undefined if the place is gone, or has become two. */
  placeFor({ line, column }: Place): Place | undefined {
    if (line === NOWHERE.line && column === NOWHERE.column) return undefined;
    return this.places.get(`${line}:${column}`) ?? undefined;
  }

  /** What the file loads, and in which order. */
  hasSameImports(old: ModuleFacts, { facts: next }: Module): boolean {
    const outline = ({ isEsSyntax, awaitsAtLoad, starExports, imports, globs }: ModuleFacts): unknown => ({
      isEsSyntax,
      awaitsAtLoad,
      starExports,
      loads: [...imports, ...globs],
      order: [...imports, ...globs]
        .map((load, index) => ({ load, index }))
        .sort((a, b) => a.load.line - b.load.line || a.load.column - b.load.column)
        .map(({ index }) => index),
    });
    return this.same(outline(old), outline(next));
  }

  /** `matters` says which export names do. */
  hasSameExports(old: ModuleFacts, next: ModuleFacts, matters: (name: string) => boolean): boolean {
    const outline = ({ isEsSyntax, exports, bindings }: ModuleFacts): unknown => {
      // The exports of a script are found through its variables.
      const relevant = exports.filter(({ name }) => !isEsSyntax || matters(name));
      const refs = new Set(relevant.map(({ ref }) => ref));
      const declared = bindings.filter(({ name, value }) => !isEsSyntax || refs.has(name) || value?.kind === 'alias');
      const shapes = declared.map(({ name, kind, value, line, column }) => ({
        name,
        kind,
        alias: value?.kind === 'alias' && value.ref,
        line,
        column,
      }));
      return [relevant, shapes];
    };
    this.drift += Math.abs(old.exports.length - next.exports.length);
    return this.same(outline(old), outline(next));
  }

  /** `touched` are the top-level variables that were used and the functions that were called. */
  runsAlike(old: Program | null, next: Program | null, touched: ReadonlySet<string>): boolean {
    if (!old || !next) return old === next;
    const [forward, backward] = [new Map<number, number>(), new Map<number, number>()];
    const sameSlot = (a: number, b: number): boolean => {
      if (forward.has(a) || backward.has(b)) return forward.get(a) === b;
      forward.set(a, b);
      backward.set(b, a);
      return this.same(old.variables[a], next.variables[b], special);
    };
    const special = (key: string, a: Fields, b: Fields): boolean | undefined => {
      if (key === 'slot') return sameSlot(a.slot as number, b.slot as number);
      if (key !== 'body' || a.op !== 'function') return undefined;
      const [left, right] = [a, b] as unknown as FunctionCode[];
      return !touched.has(left!.name) || this.same(bodyOf(left!), bodyOf(right!), special);
    };
    const isIdle = ({ variables }: Program, step: Code): boolean =>
      step.op === 'declare' &&
      (step.value.op === 'function' || step.value.op === 'literal') &&
      !step.at &&
      !touched.has(variables[step.slot]!.name);
    const stepsOf = ({ statements }: Program): Code[] => statements.flatMap(({ steps }) => steps);
    const outline = (program: Program): unknown => ({
      inlinesConstants: program.inlinesConstants,
      steps: stepsOf(program).filter((step) => !isIdle(program, step)),
      slots: program.slots.filter(([name]) => touched.has(name)).map(([name, slot]) => ({ name, slot })),
    });
    this.drift += Math.abs(stepsOf(old).length - stepsOf(next).length);
    return this.same(outline(old), outline(next), special);
  }

  /** Deep equality but for places. `special` may decide on a field instead. */
  private same(a: unknown, b: unknown, special?: (key: string, a: Fields, b: Fields) => boolean | undefined): boolean {
    if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
    const [left, right] = [a as Fields, b as Fields];
    if (typeof left.line === 'number') this.note(a as Place, b as Place);
    const keysOf = (fields: Fields): string[] =>
      Object.keys(fields).filter((key) => !POSITIONS.has(key) && fields[key] !== undefined);
    const keys = keysOf(left);
    return (
      keys.length === keysOf(right).length &&
      keys.every(
        (key) => right[key] !== undefined && (special?.(key, left, right) ?? this.same(left[key], right[key], special)),
      )
    );
  }

  private note(old: Place, { line, column }: Place): void {
    const key = `${old.line}:${old.column}`;
    const known = this.places.get(key);
    this.places.set(
      key,
      known === undefined || (known?.line === line && known.column === column) ? { line, column } : null,
    );
  }
}

const POSITIONS: ReadonlySet<string> = new Set(['line', 'column', 'statementLine']);
