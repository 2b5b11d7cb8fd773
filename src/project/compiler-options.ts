// What a tsconfig means for one file.
import { extensionOf } from '../base/paths.js';
import type { ParseOptions } from '../model/facts.js';
import { stringOr, type JsonObject } from './json.js';

/** How the module is evaluated: as an ES module, or as CommonJS, whether written so or compiled to it. */
export type ModuleFormat = 'esm' | 'commonjs';

const setting = (value: unknown): string | undefined => stringOr(value)?.toLowerCase();

export function parseOptionsFor(extension: string, options: JsonObject): ParseOptions {
  const jsx = setting(options.jsx);
  const isAutomatic = jsx?.startsWith('react-jsx') === true || options.jsxImportSource !== undefined;
  const firstName = (value: unknown): string | undefined => stringOr(value)?.split('.')[0];
  return {
    extension,
    keepsImports: keptImports(options),
    isolatedModules: options.isolatedModules === true || options.verbatimModuleSyntax === true,
    decoratorMetadata: options.emitDecoratorMetadata === true,
    strictNullChecks: (options.strictNullChecks ?? options.strict) === true,
    jsxFactory: isAutomatic ? undefined : (firstName(options.jsxFactory ?? options.reactNamespace) ?? 'React'),
    jsxFragment: firstName(options.jsxFragmentFactory),
  };
}

function keptImports(options: JsonObject): ParseOptions['keepsImports'] {
  if (options.verbatimModuleSyntax === true) return 'verbatim';
  if (['preserve', 'error'].includes(setting(options.importsNotUsedAsValues) ?? '')) return 'declarations';
  return options.preserveValueImports === true ? 'named-values' : 'used';
}

export function preservesConstEnums(options: JsonObject): boolean {
  return [options.preserveConstEnums, options.isolatedModules, options.verbatimModuleSyntax].includes(true);
}

/** What `import` and `export` declarations in the file end up as. */
export function emittedFormat(file: string, options: JsonObject | undefined, packageType: unknown): ModuleFormat {
  const extension = extensionOf(file);
  if (extension === 'cts' || extension === 'cjs') return 'commonjs';
  const module = setting(options?.module);
  // With noEmit, something other than the compiler makes the output, and follows only what `module` spells out.
  const emits = options?.noEmit !== true;
  const isTypeScript = extension === 'ts' || extension === 'tsx';
  const isCompiled = isTypeScript
    ? emits || module !== undefined
    : extension === 'js' && emits && (options?.allowJs ?? options?.checkJs) === true;
  if (!options || !isCompiled) return 'esm';
  if (module === undefined) {
    const isOldTarget = ['es3', 'es5'].includes(setting(options.target) ?? 'es5');
    return isOldTarget && packageType !== 'module' && setting(options.moduleResolution) !== 'bundler'
      ? 'commonjs'
      : 'esm';
  }
  if (module.startsWith('node')) return packageType === 'module' ? 'esm' : 'commonjs';
  return ['commonjs', 'umd', 'amd'].includes(module) ? 'commonjs' : 'esm';
}
