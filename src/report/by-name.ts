import type { Format } from './context.js';

/** Each format is loaded when it is asked for. */
export const FORMATS = {
  text: async () => (await import('./formats/text.js')).formatText,
  json: async () => (await import('./formats/json.js')).formatJson,
  sarif: async () => (await import('./formats/sarif.js')).formatSarif,
  github: async () => (await import('./formats/github.js')).formatGithub,
  gitlab: async () => (await import('./formats/gitlab.js')).formatGitlab,
  markdown: async () => (await import('./formats/markdown.js')).formatMarkdown,
  html: async () => (await import('./html/document.js')).formatHtml,
} satisfies Record<string, () => Promise<Format>>;

export type FormatName = keyof typeof FORMATS;
