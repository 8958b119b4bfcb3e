/** Finds the line of an offset, counted from 1. The text is passed over once, however often it is asked. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  let scanned = 0;
  return (offset) => {
    for (; scanned < offset; scanned++) if (text[scanned] === '\n') starts.push(scanned + 1);
    let [low, high] = [1, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}
