// Draws a diagram with madge, which runs Graphviz. No other module touches either.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { ArchlintError, causeOf } from '../../base/errors.js';
import { packageFile } from '../../base/installation.js';
import { PLAIN_COLOURS, RISK_COLOURS } from './appearance.js';
import type { Diagram } from './diagram.js';
import { graphvizNames } from './dot.js';

export type ImageRenderer = (diagram: Diagram) => Promise<Uint8Array>;

interface MadgeGraph {
  image(modules: Record<string, string[]>, circular: string[][], file: string, config: object): Promise<string>;
}

const IMAGE_TYPES: readonly string[] = ['.svg', '.png'];
/** madge draws with the first, and looks for the second. */
const GRAPHVIZ_PROGRAMS: readonly string[] = ['dot', 'gvpr'];

const MADGE_CONFIG = {
  layout: 'dot',
  rankdir: 'LR',
  fontName: 'Helvetica',
  fontSize: 11,
  backgroundColor: '#ffffff',
  nodeShape: 'box',
  nodeStyle: 'rounded',
  nodeColor: PLAIN_COLOURS.text,
  noDependencyColor: PLAIN_COLOURS.text,
  cyclicNodeColor: RISK_COLOURS.breaks.line,
  edgeColor: PLAIN_COLOURS.line,
  graphVizOptions: { E: { arrowsize: 0.7 } },
} as const;

/** Checks for all that drawing takes, so that a run which cannot succeed ends before the analysis. */
export function rendererFor(imageFile: string): ImageRenderer {
  const type = path.extname(imageFile).toLowerCase();
  if (!IMAGE_TYPES.includes(type)) {
    throw new ArchlintError(`Cannot draw ${imageFile}: the name must end in ${IMAGE_TYPES.join(' or ')}.`);
  }
  requireGraphviz();
  const madge = createRequire(import.meta.url)(packageFile('dist/madge.cjs')) as MadgeGraph;

  return async (diagram) => {
    const names = graphvizNames(diagram);
    const modules = Object.fromEntries([...names.values()].map((name): [string, string[]] => [name, []]));
    for (const { from, to } of diagram.edges) modules[names.get(from)!]!.push(names.get(to)!);
    const joined = new Set(
      diagram.edges.flatMap(({ from, imports }) => (imports.some(({ direction }) => direction) ? from : [])),
    );
    const cyclic = diagram.nodes.filter(({ id, risk }) => risk ?? joined.has(id)).map(({ id }) => names.get(id)!);
    // madge hands out a PNG only as a file.
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'archlint-image-'));
    try {
      return fs.readFileSync(await madge.image(modules, [cyclic], path.join(folder, `graph${type}`), MADGE_CONFIG));
    } catch (error) {
      const cause = /MESSAGE: *(\S.*)/.exec(String(error))?.[1] ?? causeOf(error);
      throw new ArchlintError(`Graphviz could not draw ${imageFile}: ${cause}`);
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  };
}

function requireGraphviz(): void {
  const absent = GRAPHVIZ_PROGRAMS.find((program) => spawnSync(program, ['-V'], { stdio: 'ignore' }).error);
  if (absent === undefined) return;
  const lines = [
    `--image needs Graphviz, and its program "${absent}" is not on the PATH. Install it:`,
    '  apt install graphviz     (Debian, Ubuntu)',
    '  brew install graphviz    (macOS)',
    '  winget install graphviz  (Windows)',
    'Mermaid, DOT and JSON need no other program: see --format.',
  ];
  throw new ArchlintError(lines.join('\n'));
}
