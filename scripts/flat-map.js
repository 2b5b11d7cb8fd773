/** `items.flatMap(map)`, for arrays without holes, and not for iterators. */
export function __flatMap(items, map) {
  const result = [];
  for (let index = 0, { length } = items; index < length; index++) {
    const mapped = map(items[index], index, items);
    if (!Array.isArray(mapped)) result.push(mapped);
    else for (let inner = 0; inner < mapped.length; inner++) result.push(mapped[inner]);
  }
  return result;
}
