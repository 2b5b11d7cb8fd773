// What a module's functions may do to the variables around them, and its code to what it imports, whoever calls them and whenever.
import { getOrCreate } from '../../base/collections.js';
import { describeGlobal } from '../../libraries/calls/look-up.js';
import { bodyOf, forEachPart, type Code, type Exposure, type Program, type VariableCode } from '../../model/program.js';
import { COMPUTED_KEY } from '../../model/refs.js';

/** With more, the whole value counts as handed on. */
const MAX_EXPOSURES = 50;

/** A path from a variable or an import that lies outside the function. */
interface Reach {
  root: VariableCode | Program['imports'][number];
  path: string[];
}

/** Sets `isVolatile` and `exposures` on the variables, and returns those of the imports. */
export function markExposures({
  statements,
  variables,
}: Pick<Program, 'statements' | 'variables'>): Program['imports'] {
  const marker = new Marker(variables);
  for (const { steps } of statements) for (const step of steps) if (step.op !== 'load') marker.visit(step);
  for (const { hoisted, depth } of variables) if (hoisted) marker.visitAt(depth, hoisted);
  return [...marker.imports.values()].filter(({ exposures }) => exposures);
}

class Marker {
  readonly imports = new Map<string, Program['imports'][number]>();
  private readonly required = new Map<number, Reach>();
  private depth = 0;
  private held: Reach | undefined;
  /** What a condition around the code has found to be unset. */
  private unset: Reach | undefined;

  constructor(private readonly variables: readonly VariableCode[]) {}

  visitAt(depth: number, code: Code): void {
    this.depth = depth;
    this.visit(code);
  }

  /** Code whose value may be kept or handed on. */
  readonly visit = (code: Code): void => {
    switch (code.op) {
      case 'variable':
      case 'import':
      case 'held':
      case 'get':
        return note(this.reach(code), 'leak');
      case 'function':
        this.depth++;
        this.visit(bodyOf(code));
        return void this.depth--;
      case 'load':
        return code.isDeclaration ? undefined : note(this.reach(code), 'leak');
      case 'declare': {
        const reach = this.reach(code.value);
        // A variable that is given what `require` yields stands for the import.
        const isRequired = reach && 'index' in reach.root && reach.root.name === '*';
        return isRequired && this.depth === 0 ? void this.required.set(code.slot, reach) : note(reach, 'leak');
      }
      case 'assign':
        if (this.variables[code.slot]!.depth < this.depth) this.variables[code.slot]!.isVolatile = true;
        return this.visit(code.value);
      case 'set':
        return this.visitSet(code);
      case 'logical':
        this.visit(code.left);
        return this.whileUnset(code.operator === '&&' ? undefined : code.left, code.right);
      case 'call':
      case 'new':
        return this.visitCall(code.callee, code.args);
      case 'with':
        return this.holding(this.reach(code.value), code.body);
      case 'each':
        return this.holding(code.isKeys ? void this.reach(code.over) : anyPartOf(this.reach(code.over)), code.body);
      case 'spread':
        return note(anyPartOf(this.reach(code.value)), 'leak');
      case 'object':
        for (const { key, value } of code.properties) {
          if (key) this.reach(key);
          this.visit(key ? value : { op: 'spread', value });
        }
        return;
      case 'if':
        this.reach(code.test);
        this.whileUnset(code.test.op === 'not' ? code.test.value : undefined, code.then);
        return this.visit(code.else);
      default: {
        const isOperand = /^(binary|not|typeof)$/.test(code.op) || (code.op === 'opaque' && code.isPrimitive);
        forEachPart(code, isOperand ? (part) => void this.reach(part) : this.visit);
      }
    }
  };

  /** Visits code whose value is only looked at, and says what it names. */
  private reach(code: Code): Reach | undefined {
    switch (code.op) {
      case 'held':
        return this.held;
      case 'iterate':
        return this.reach(code.value);
      case 'variable': {
        const root = this.variables[code.slot]!;
        return this.required.get(code.slot) ?? (root.depth < this.depth ? { root, path: [] } : undefined);
      }
      case 'import':
      case 'load': {
        const [index, name] = [code.index, code.op === 'import' ? code.name : '*'];
        return { root: getOrCreate(this.imports, `${index} ${name}`, () => ({ index, name })), path: [] };
      }
      case 'get':
        return this.reachProperty(code);
      default:
        return void this.visit(code);
    }
  }

  private reachProperty({ object, key }: { object: Code; key: Code }): Reach | undefined {
    const holder = this.reach(object);
    this.reach(key);
    return holder && { ...holder, path: [...holder.path, key.op === 'literal' ? String(key.value) : COMPUTED_KEY] };
  }

  private visitSet(code: Code & { op: 'set' }): void {
    const reach = this.reachProperty(code);
    const isFill = reach?.root === this.unset?.root && reach?.path.join() === this.unset?.path.join();
    note(reach, isFill ? 'fill' : 'set');
    this.visit(code.value);
  }

  private whileUnset(tested: Code | undefined, body: Code): void {
    const outer = this.unset;
    if (tested?.op === 'get') this.unset = this.reach(tested);
    this.visit(body);
    this.unset = outer;
  }

  private visitCall(callee: Code, args: readonly Code[]): void {
    const reach = this.reach(callee);
    if (callee.op === 'get') note(reach, 'call');
    const { changes, callback, returns } = describeGlobal(globalPathOf(callee)) ?? { changes: 'argument' };
    for (const argument of args) {
      if (changes === 'argument') note(this.reach(argument), returns ? 'change' : 'leak');
      else if (returns === 'primitive' && !callback) this.reach(argument);
      else this.visit(returns === 'array' && !callback ? { op: 'spread', value: argument } : argument);
    }
  }

  private holding(reach: Reach | undefined, body: Code): void {
    const outer = this.held;
    this.held = reach;
    this.visit(body);
    this.held = outer;
  }
}

function anyPartOf(reach: Reach | undefined): Reach | undefined {
  return reach && { ...reach, path: [...reach.path, COMPUTED_KEY] };
}

function globalPathOf(code: Code): string {
  if (code.op === 'get' && code.key.op === 'literal') return `${globalPathOf(code.object)}.${String(code.key.value)}`;
  return code.op === 'global' ? code.name : '';
}

function note(reach: Reach | undefined, use: Exposure['use']): void {
  if (!reach) return;
  const exposures = (reach.root.exposures ??= []);
  const exposure: Exposure = exposures.length < MAX_EXPOSURES ? { path: reach.path, use } : { path: [], use: 'leak' };
  if (!exposures.some((old) => old.use === exposure.use && old.path.join() === exposure.path.join()))
    exposures.push(exposure);
}
