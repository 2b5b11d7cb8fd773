import type { Module } from '../types.js';

/**
 * Following each of many names down a chain of thousands of `export *` takes quadratic time. In such a chain, a name
 * that only one module exports is taken to come from there: if it did not, importing it would be an error.
 */
export class LongChains {
  private readonly members = new Set<Module>();
  /** Null where several modules export the name. */
  private readonly providers = new Map<string, Module | null>();

  /** Adds a barrel and everything behind its `export *`. */
  add(barrel: Module): void {
    const pending = [barrel];
    for (let module = pending.pop(); module; module = pending.pop()) {
      if (this.members.has(module)) continue;
      this.members.add(module);
      for (const { name } of module.facts.exports) this.providers.set(name, this.providers.has(name) ? null : module);
      for (const star of module.facts.starExports) pending.push(module.imports[star]!.to ?? barrel);
    }
  }

  soleProvider(barrel: Module, name: string): Module | undefined {
    return (this.members.has(barrel) && this.providers.get(name)) || undefined;
  }
}
