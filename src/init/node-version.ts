// The version of Node for a CI job: the project's own, if archlint runs on it.
import minVersion from 'semver/ranges/min-version.js';
import intersects from 'semver/ranges/intersects.js';
import validRange from 'semver/ranges/valid.js';
import { packageFile } from '../base/installation.js';
import { relativeToRoot } from '../base/paths.js';
import { objectOr, stringOr } from '../project/json.js';
import { manifestIn, type Checkout } from './checkout.js';

export interface NodeChoice {
  /** Also a tag of the `node` image. */
  version: string;
  /** The file that pins it, from the top of the repository. */
  file?: string;
  todo?: string;
}

/** The best first. */
const USUAL_VERSIONS = ['24', '22', '20'] as const;
const ALIASES = new Map([
  ['node', '24'],
  ['lts/*', '24'],
  ['lts/krypton', '24'],
  ['lts/jod', '22'],
  ['lts/iron', '20'],
]);

export function chooseNode(checkout: Checkout): NodeChoice {
  const supported = enginesIn(packageFile('.'))!;
  const pin = checkout.findUp('.nvmrc') ?? checkout.findUp('.node-version');
  const pinned = pin && checkout.read(pin)?.replace(/#.*/g, '').trim();
  const wanted = pinned || checkout.folders().map(enginesIn).find(Boolean) || '*';
  const range = validRange(ALIASES.get(wanted.toLowerCase()) ?? wanted);
  const exact = /^v?(\d+(\.\d+){0,2})$/.exec(wanted)?.[1];
  // A major version alone stands for its newest release.
  const usual = USUAL_VERSIONS.find((major) => range && intersects(range, `${major}.999.0`));
  const version = exact ?? usual ?? (range && minVersion(range)?.version);
  if (version && intersects(version, supported))
    return { version, file: pinned ? relativeToRoot(checkout.top, pin) : undefined };
  const [fallback] = USUAL_VERSIONS;
  return {
    version: fallback,
    todo: `Check that the project installs on Node ${fallback}, which the CI job uses: it asks for "${wanted}", and archlint needs ${supported}.`,
  };
}

function enginesIn(folder: string): string | undefined {
  const { volta, engines } = manifestIn(folder);
  return stringOr(objectOr(volta).node) ?? stringOr(objectOr(engines).node);
}
