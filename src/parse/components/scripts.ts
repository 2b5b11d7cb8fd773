// Finds the scripts of Vue, Svelte and Astro files.
import { findHandlers } from './event-handlers.js';

export interface Span {
  start: number;
  end: number;
}

export interface Component {
  /** The file with everything but its scripts and event handlers blanked, so that offsets and lines stay true. */
  code: string;
  language: 'js' | 'ts' | 'tsx';
  /** Scripts that run once for each instance or request, not once at load. */
  instanceSpans: Span[];
  /** The markup's event handlers, which are among `instanceSpans`. */
  handlerSpans: Span[];
  /** Astro's browser scripts, which are bundled apart from the component. */
  browserSpans: Span[];
  /** The components that Astro's markup gives a `client:` directive. */
  islands: Set<string>;
  /** Every word of the markup that could name a binding of the scripts. */
  markupNames: Set<string>;
  /** The members that the markup takes of a name, with `undefined` if it also uses that as a whole. */
  membersOf: (name: string) => (string | undefined)[];
  hasStyles: boolean;
  /** `<script src>` */
  externalScripts: { specifier: string; offset: number }[];
}

interface Script extends Span {
  attributes: string;
  isFrontmatter?: boolean;
}

const SCRIPT_OR_SKIPPED =
  /<!--[^]*?-->|<svelte:head>[^]*?<\/svelte:head>|<script(?=[\s>])((?:"[^"]*"|'[^']*'|[^"'>])*?)(?:\/>|>([^]*?)<\/script\s*>)/dg;
const FRONTMATTER = /^(?:\s|<!--[^]*?-->)*---[^\S\r\n]*([^]*?[\r\n])---/d;
const SCRIPT_TYPE = /^(module|(text|application)\/(javascript|typescript|babel))$/;

export function readComponent(text: string, extension: string): Component {
  const scripts = findScripts(text, extension);
  const languages = scripts.map((script) => attribute(script, 'lang'));
  const isTypeScript = extension === 'astro' || languages.includes('ts') || languages.includes('typescript');
  const handlers = findHandlers(text, extension).filter(
    ({ start }) => !isInside(scripts, start) && !isInComment(text, start),
  );
  // Each reaches to the next piece, because its statement ends at the semicolon before that.
  const starts = [...scripts, ...handlers].map(({ start }) => start);
  const handlerSpans = handlers.map(({ start }) => ({
    start: start - 2,
    end: Math.min(text.length, ...starts.filter((other) => other > start)) - 1,
  }));
  const pieces = [
    // The semicolon stands where the closing tag began, and keeps two scripts from running together.
    ...scripts.map(({ start, end }) => ({ start, code: `${text.slice(start, end)};` })),
    ...handlers.map(({ start, end, brackets }) => ({
      start: start - 2,
      code: `;${brackets[0]}${text.slice(start, end)}${brackets[1]}`,
    })),
  ].sort((a, b) => a.start - b.start);
  let code = '';
  for (const piece of pieces) {
    const gap = text.slice(code.length, piece.start).replace(/[^\r\n]/g, ' ');
    // What follows a handler needs a semicolon too, and the tag before a script has room for one.
    code += `${gap.replace(/ $/, ';')}${piece.code}`;
  }
  const markup = [0, ...scripts.map(({ end }) => end)]
    .map((start, index) => text.slice(start, scripts[index]?.start))
    .join('\n');
  // Plain text, comments and styles use no binding.
  const live = markup
    .replace(/<!--[^]*?-->|<style[\s>][^]*?<\/style>/g, '')
    .replace(/>[^<>{}"'=]*(?=<[/A-Za-z])/g, '>');

  return {
    code,
    language: languages.includes('tsx') ? 'tsx' : isTypeScript ? 'ts' : 'js',
    instanceSpans: [...scripts.filter((script) => runsPerInstance(script, extension)), ...handlerSpans],
    handlerSpans,
    browserSpans: extension === 'astro' ? scripts.filter((script) => !script.isFrontmatter) : [],
    islands: new Set(extension === 'astro' ? islandsIn(live) : []),
    markupNames: namesIn(live),
    membersOf: (name) =>
      [...live.matchAll(/([\w$]+)(?:\.([\w$]+))?/g)].filter((match) => match[1] === name).map((match) => match[2]),
    hasStyles: markup.includes('<style'),
    externalScripts: scripts.flatMap((script) => {
      const specifier = extension === 'vue' ? attribute(script, 'src') : undefined;
      return specifier ? { specifier, offset: script.start } : [];
    }),
  };
}

/** The file with all but its scripts blanked. */
export function scriptsOnly(text: string, extension: string): string {
  const blank = (part: string): string => part.replace(/[^\r\n]/g, ' ');
  let code = '';
  for (const { start, end } of findScripts(text, extension))
    code += blank(text.slice(code.length, start)) + text.slice(start, end);
  return code + blank(text.slice(code.length));
}

export function isInside(spans: readonly Span[], end: number): boolean {
  return spans.some((span) => span.start < end && end <= span.end + 1);
}

function isInComment(text: string, offset: number): boolean {
  return text.lastIndexOf('<!--', offset) > text.lastIndexOf('-->', offset);
}

function findScripts(text: string, extension: string): Script[] {
  const scripts: Script[] = [];
  const frontmatter = extension === 'astro' ? FRONTMATTER.exec(text)?.indices?.[1] : undefined;
  if (frontmatter) scripts.push({ start: frontmatter[0], end: frontmatter[1], attributes: '', isFrontmatter: true });

  for (const match of text.matchAll(SCRIPT_OR_SKIPPED)) {
    if (match[1] === undefined || match.index < (frontmatter?.[1] ?? 0)) continue;
    const [start, end] = match.indices![2] ?? [match.index, match.index];
    const script = { start, end, attributes: match[1] };
    const type = attribute(script, 'type');
    if ((type === undefined || SCRIPT_TYPE.test(type)) && !hasFlag(script, 'is:inline')) scripts.push(script);
  }
  return scripts;
}

function runsPerInstance(script: Script, extension: string): boolean {
  if (extension === 'vue') return hasFlag(script, 'setup');
  return extension === 'astro' || !(hasFlag(script, 'module') || attribute(script, 'context') === 'module');
}

function attribute({ attributes }: Script, name: string): string | undefined {
  const match = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|(\\S+))`).exec(attributes);
  return match ? (match[1] ?? match[2] ?? match[3]) : undefined;
}

function hasFlag({ attributes }: Script, name: string): boolean {
  return new RegExp(`\\s${name}(?![\\w-])`).test(attributes.replace(/"[^"]*"|'[^']*'/g, ''));
}

/** Names in tags and in `{...}`. */
function namesIn(live: string): Set<string> {
  const names = new Set<string>();
  for (const [word] of live.matchAll(/[\p{ID_Start}$_][\p{ID_Continue}$-]*/gu)) {
    // <user-card> names UserCard or userCard, v-focus names vFocus, and $count reads the store count.
    const camel = word.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    for (const name of [...word.split('-'), camel, word.replace(/^\$/, '')]) names.add(name);
  }
  for (const [, tag] of live.matchAll(/<([a-z][\w-]*)/g)) {
    names.add(tag!.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase()));
  }
  return names;
}

function islandsIn(live: string): string[] {
  const tags = live.split(/<(?=[A-Z])/).slice(1);
  return tags.flatMap((tag) => (/^(?:=>|[^>])*\sclient:/.test(tag) ? /^[\w$]+/.exec(tag)![0] : []));
}
