/** What a function of the language, the platform or a package does. With no field set, it only makes a value. */
export interface Descriptor {
  /**
   * `argument` is the first one. `outside` is anything else: a stream, the page, a timer, a package's own state.
   * Of a package's function, `outside` says that only its callback is known: it may call or change whatever it is given.
   */
  changes?: 'receiver' | 'argument' | 'outside';
  /** Its result depends on the clock, the platform or a package's settings. */
  readsOutside?: true;
  /** It looks through what it is given, and so runs getters, iterators, `toString` and `toJSON`. */
  inspects?: true;
  /** The one function that it calls before it returns. Any other that it is given is only kept. */
  callback?: Callback;
  /** `array` and `promise` are new ones. A result that is not described may be, or hold, anything that the call was given. */
  returns?: 'primitive' | 'array' | 'promise' | 'receiver' | 'argument';
}

export interface Callback {
  argument: number;
  /** The property of that argument which holds the function. */
  key?: string;
  /**
   * The items are those of the receiver, or for a plain function those of its first argument. `until-true` and
   * `until-false` stop at a truthy or a falsy result, and `until-exactly-false` at `false` alone. `folds` hands each
   * result to the next call, and `maybe` depends on the data. `by-result` does not call it, but returns a function that does.
   */
  runs:
    | 'once'
    | 'for-each'
    | 'until-true'
    | 'until-false'
    | 'until-exactly-false'
    | 'folds'
    | 'compares'
    | 'for-matches'
    | 'maybe'
    | 'by-result';
  /** It begins at the last item. */
  isBackwards?: true;
}

/** Names, with spaces between them, and what each of them does. `a.*` stands for all that is reached from `a`. */
export type Row = readonly [names: string, descriptor: Descriptor];

/** Puts each of the names below each of the owners. The name `.` is the owner itself. */
export function below(owners: string, rows: readonly Row[]): [name: string, descriptor: Descriptor][] {
  const wordsOf = (text: string): string[] => text.split(/\s+/);
  return wordsOf(owners).flatMap((owner) =>
    rows.flatMap(([names, descriptor]) =>
      wordsOf(names).map((name): [string, Descriptor] => [
        name === '.' ? owner : owner === '' ? name : `${owner}.${name}`,
        descriptor,
      ]),
    ),
  );
}

export const PURE: Descriptor = {};
/** Answers without looking into the values that it is given. */
export const QUERY: Descriptor = { returns: 'primitive' };
export const INSPECTION: Descriptor = { inspects: true };
export const CONVERSION: Descriptor = { returns: 'primitive', inspects: true };

export function calls(argument: number, runs: Callback['runs'], rest: Descriptor = {}): Descriptor {
  return { ...rest, callback: { argument, runs } };
}

export function callsOption(argument: number, key: string, rest: Descriptor = INSPECTION): Descriptor {
  return { ...rest, callback: { argument, key, runs: 'once' } };
}
