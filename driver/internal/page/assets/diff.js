// What a pass changed in a function.

/** @typedef {{text: string, change: '' | 'added' | 'removed' | 'renumbered'}} DiffLine */

/** Beyond this many pairs of lines, they are matched greedily. */
const largestTable = 4e6;

/** One new temporary renumbers all the later ones, which is not the change to look at. @param {string} line */
function shapeOf(line) {
  return line.replace(/(\b[vbL]|[%#])\d+/g, '$1').replace(/\s+/g, ' ');
}

/** @param {string[]} before @param {string[]} after @returns {DiffLine[]} */
function diff(before, after) {
  const shapes = new Map();
  const number = (/** @type {string} */ line) => {
    const shape = shapeOf(line);
    if (!shapes.has(shape)) shapes.set(shape, shapes.size);
    return shapes.get(shape);
  };
  const a = before.map(number), b = after.map(number);
  const shouldRemove = a.length * b.length <= largestTable ? byLongestCommon(a, b) : byLookingAhead(a, b);
  /** @type {DiffLine[]} */
  const lines = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (a[i] === b[j]) {
      lines.push({text: after[j], change: before[i++] === after[j++] ? '' : 'renumbered'});
    } else if (j === b.length || i < a.length && shouldRemove(i, j)) {
      lines.push({text: before[i++], change: 'removed'});
    } else {
      lines.push({text: after[j++], change: 'added'});
    }
  }
  return lines;
}

/** @param {number[]} a @param {number[]} b @returns {(i: number, j: number) => boolean} */
function byLongestCommon(a, b) {
  const width = b.length + 1, common = new Uint16Array((a.length + 1) * width);
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      const at = i * width + j;
      common[at] = a[i] === b[j] ? common[at + width + 1] + 1 : Math.max(common[at + width], common[at + 1]);
    }
  }
  return (i, j) => common[(i + 1) * width + j] >= common[i * width + j + 1];
}

/** @param {number[]} a @param {number[]} b @returns {(i: number, j: number) => boolean} */
function byLookingAhead(a, b) {
  const reach = 200;
  const distance = (/** @type {number[]} */ list, /** @type {number} */ from, /** @type {number} */ shape) =>
    list.slice(from, from + reach).indexOf(shape) + 1 || Infinity;
  return (i, j) => distance(a, i, b[j]) <= distance(b, j, a[i]);
}
