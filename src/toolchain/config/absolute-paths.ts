import path from 'node:path';
import { isOutsideRoot, join } from '../../base/paths.js';

/** Configurations build absolute paths. They are worked out in POSIX form on every system. */
export class AbsolutePaths {
  private readonly root: string;

  constructor(root: string) {
    this.root = path.posix.join('/', root.replaceAll('\\', '/'));
  }

  of(file: string): string {
    return path.posix.join(this.root, file);
  }

  /** From the root. `base` is where a relative path starts, and also `/src`, as Vite and web pages write it. */
  toFile(written: string, base: string): string {
    const absolute = written.replace(/^file:\/\//, '');
    if (!absolute.startsWith('/')) return join(base, absolute);
    const file = path.posix.relative(this.root, absolute);
    const isNearRoot = !isOutsideRoot(file) || absolute.split('/')[1] === this.root.split('/')[1];
    return isNearRoot ? file : join(base, `.${absolute}`);
  }
}
