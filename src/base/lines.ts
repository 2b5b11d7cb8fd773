const LINE_BREAK = /\r\n|\r|\n/;

export function splitLines(text: string): string[] {
  return text.split(text.includes('\r') ? LINE_BREAK : '\n');
}

/** Returns a function from an offset in the text to its line and column. */
export function createLocator(text: string): (offset: number) => { line: number; column: number } {
  const starts = [0];
  if (text.includes('\r')) {
    for (const match of text.matchAll(new RegExp(LINE_BREAK, 'g'))) starts.push(match.index + match[0].length);
  } else {
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  }
  return (offset) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  };
}
