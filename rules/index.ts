import type { Rule } from '../src/engine/rule.js';
import { circularImport } from './circular-import/rule.js';
import { loadOrder } from './load-order/rule.js';
import { mutableSingleton } from './mutable-singleton/rule.js';
import { staticOnlyClass } from './static-only-class/rule.js';

/** In the order in which reports list them. */
export const BUILT_IN_RULES: readonly Rule[] = [loadOrder, circularImport, staticOnlyClass, mutableSingleton];
