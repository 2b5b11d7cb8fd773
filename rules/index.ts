import { capturedSingleton } from './captured-singleton/rule.js';
import { circularImport } from './circular-import/rule.js';
import { eagerOptionalDependency } from './eager-optional-dependency/rule.js';
import { forbiddenImport } from './forbidden-import/rule.js';
import { hardwiredDependency } from './hardwired-dependency/rule.js';
import { heavyBarrel } from './heavy-barrel/rule.js';
import { importSideEffect } from './import-side-effect/rule.js';
import { layerBoundary } from './layer-boundary/rule.js';
import { loadOrder } from './load-order/rule.js';
import { magicDiscovery } from './magic-discovery/rule.js';
import { monkeyPatch } from './monkey-patch/rule.js';
import { mutableSingleton } from './mutable-singleton/rule.js';
import { packageCycle } from './package-cycle/rule.js';
import { privateImport } from './private-import/rule.js';
import type { Rule } from './rule.js';
import { serverInClient } from './server-in-client/rule.js';
import { sharedTestState } from './shared-test-state/rule.js';
import { staticOnlyClass } from './static-only-class/rule.js';
import { testSwitch } from './test-switch/rule.js';
import { undeclaredDependency } from './undeclared-dependency/rule.js';

/** In the order in which reports list them. */
export const BUILT_IN_RULES: readonly Rule[] = [
  loadOrder,
  circularImport,
  serverInClient,
  layerBoundary,
  forbiddenImport,
  packageCycle,
  privateImport,
  undeclaredDependency,
  eagerOptionalDependency,
  heavyBarrel,
  magicDiscovery,
  importSideEffect,
  capturedSingleton,
  monkeyPatch,
  testSwitch,
  sharedTestState,
  staticOnlyClass,
  mutableSingleton,
  hardwiredDependency,
];
