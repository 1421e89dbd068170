// What a statement writes, and its marks.

/** @param {Statement} statement @returns {{writes: number[], marks: Mark[]}} for a source line, those of all its points */
function effectsOf({id, point, isLine}) {
  const points = isLine ? model.points[id].filter(other => other.line === point.line) : [point];
  const marks = points.flatMap(other => other.marks ?? []).filter(mark => mark.status !== 'covered');
  return {
    writes: [...new Set(points.flatMap(other => other.writes ?? []))],
    marks: [...new Map(marks.map(mark => [`${mark.variable} ${mark.status}`, mark])).values()],
  };
}

/** @param {Statement} statement @returns {string} to stand beside its line */
function effectsSummary(statement) {
  const {writes, marks} = effectsOf(statement);
  const named = (/** @type {string} */ status) => marks.filter(mark => mark.status === status).map(mark => `!${mark.variable}`);
  return Object.entries({writes: [...new Set(writes.map(ownerOf))], needs: named('needed'), missing: named('missing'),
    forbidden: named('forbidden'), spare: named('needless')})
    .filter(([, names]) => names.length > 0).map(([label, names]) => `${label} ${names.join(' ')}`).join(' · ');
}

/** @param {Statement} statement @returns {HTMLElement[]} */
function drawEffects(statement) {
  const {writes, marks} = effectsOf(statement);
  const figure = (/** @type {string} */ name, /** @type {string} */ caption, /** @type {HTMLElement[]} */ rows) =>
    rows.length > 0 ? [element('figure', name, element('figcaption', '', caption), element('div', '', ...rows))] : [];
  return [
    ...figure('writes', 'Cells that it may write', writes.map(place => element('p', '', ownerOf(place) + componentOf(place)))),
    ...figure('marks', 'Marks', marks.map(({variable, status, reason}) => element('p', status, element('b', '', `!${variable}`), ` ${status}: ${reason}`))),
  ];
}
