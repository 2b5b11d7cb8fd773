/** The files in a piece of Markdown: each block of code that starts with `// path`. */
export function exampleFiles(markdown: string) {
  const blocks = [...markdown.matchAll(/^```\w+\n(\/\/ [^]*?)^```/gm)].map((match) => match[1]);
  const parts = blocks.join('').split(/^\/\/ ([\w./-]+\.\w+)\n/m);
  return Object.fromEntries(parts.flatMap((part, index) => (index % 2 === 1 ? [[part, parts[index + 1]]] : [])));
}
