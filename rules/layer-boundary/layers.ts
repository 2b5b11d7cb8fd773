// Which layer a file belongs to, and which layer owns a package.

import { memoize, partition } from '../../src/base/collections.js';
import { globMatcher, type PathMatcher } from '../../src/base/globs.js';
import { namesMatcher, packageNamesOf } from '../../src/graph/package-patterns.js';
import type { Import } from '../../src/graph/types.js';
import type { LayerConfig } from '../../src/model/user-config.js';

export interface LayerMatch {
  layer: LayerConfig;
  /** In an isolated layer, the folder or file that the first wildcard of its pattern matched. */
  part: string;
}

export class Layers {
  private readonly patterns: { layer: LayerConfig; pattern: string; matches: PathMatcher }[];
  private readonly owners: { layer: LayerConfig; owns: (names: readonly string[]) => boolean }[];

  constructor(layers: readonly LayerConfig[]) {
    this.patterns = layers.flatMap((layer) => {
      const [exceptions, globs] = partition([layer.files].flat(), (glob) => glob.startsWith('!'));
      return globs.map((pattern) => ({ layer, pattern, matches: globMatcher([pattern, ...exceptions]) }));
    });
    this.owners = layers.flatMap((layer) => (layer.owns ? { layer, owns: namesMatcher(layer.owns) } : []));
  }

  /** The first layer that matches wins. */
  of(file: string): LayerMatch | undefined {
    const found = this.patterns.find(({ matches }) => matches(file));
    if (!found) return undefined;
    const steps = file.split('/');
    const written = found.pattern.replace(/^\.?\/|\\/g, '').split('/');
    const wildcard = written.findIndex((step, index) => step !== steps[index]);
    return {
      layer: found.layer,
      part: found.layer.isolated ? steps.slice(0, (wildcard < 0 ? written.length : wildcard) + 1).join('/') : '',
    };
  }

  readonly ofModule = memoize(({ file }: { file: string }) => this.of(file));

  ownersOf(link: Import): LayerConfig[] {
    // A layer may own an alias too.
    const names = [
      ...packageNamesOf(link),
      ...(link.to && !/^[./]/.test(link.fact.specifier) ? [link.fact.specifier] : []),
    ];
    return this.owners.filter(({ owns }) => owns(names)).map(({ layer }) => layer);
  }

  /** The patterns that match none of the files. */
  unmatched(files: readonly string[]): { layer: LayerConfig; pattern: string }[] {
    return this.patterns.filter(({ matches }) => !files.some(matches));
  }
}
