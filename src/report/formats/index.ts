import type { Format } from '../context.js';

/** Each format is loaded when it is asked for. */
export const FORMATS = {
  text: async () => (await import('./text.js')).formatText,
  json: async () => (await import('../printable.js')).printableJson,
  sarif: async () => (await import('./sarif.js')).formatSarif,
  github: async () => (await import('./github.js')).formatGithub,
  gitlab: async () => (await import('./gitlab.js')).formatGitlab,
  markdown: async () => (await import('./markdown.js')).formatMarkdown,
  html: async () => (await import('../html/document.js')).formatHtml,
} satisfies Record<string, () => Promise<Format>>;

export type FormatName = keyof typeof FORMATS;
