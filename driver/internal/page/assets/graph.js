// Draws an alias set twice: the variables as a graph, and their places with a line through each group.

const characterWidth = 7.3, rowHeight = 20, laneWidth = 18;

/** More variables than this that all share are joined through one square, not in pairs. */
const largestClique = 5;

/** @typedef {{x: number, y: number}} Spot */

/**
 * @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} children
 * @returns {SVGElement}
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @param {number} place */
function ownerOf(place) {
  return model.places[place].variable ?? 'abstract';
}

/** @param {number} place */
function componentOf(place) {
  return model.places[place].abstract ? '' : `.[${model.places[place].component ?? ''}]`;
}

/** @param {number[]} group */
function groupText(group) {
  return `{${group.map(place => ownerOf(place) + componentOf(place)).join(', ')}}`;
}

/** @param {string[]} texts @returns {number} */
function widthOf(texts) {
  return texts.reduce((most, text) => Math.max(most, text.length), 0) * characterWidth;
}

/** @param {number[][]} groups @param {Section} section @returns {HTMLElement[]} */
function drawAliasSet(groups, section) {
  const figure = (/** @type {string} */ caption, /** @type {Element} */ content) =>
    element('figure', '', element('figcaption', '', caption), content);
  const places = Map.groupBy(new Set(groups.flat().sort((a, b) => a - b)), ownerOf);
  const path = (/** @type {number} */ place) => model.places[place].component ?? '';
  for (const own of places.values()) own.sort((a, b) => path(a).localeCompare(path(b)));
  return [
    figure('Variables that may share a cell', drawVariables(groups, [...places.keys()], section)),
    figure('Places: those on one line may all alias', drawPlaces(groups, places, section)),
    figure('As text', element('div', '', ...groups.map(group =>
      element('p', '', ...groupText(group).split(' ').flatMap(place => [element('span', '', place), ' ']))))),
  ];
}

/** @param {string} name @param {Section} section @param {...SVGElement} parts @returns {SVGElement} */
function variableShape(name, section, ...parts) {
  const made = shape('g', {}, ...parts), identities = identitiesIn(section, name);
  if (identities) makeVariable(made, name, identities);
  return made;
}

/**
 * While the pointer is on a target, the links that do not touch it fade.
 * @param {Element} target @param {{link: SVGElement}[]} links @param {(index: number) => boolean} touches
 */
function focusOnHover(target, links, touches) {
  target.addEventListener('pointerenter', () => links.forEach(({link}, i) => link.classList.toggle('dim', !touches(i))));
  target.addEventListener('pointerleave', () => links.forEach(({link}) => link.classList.remove('dim')));
}

/** @param {number[][]} groups @param {string[]} names @param {Section} section @returns {SVGElement} */
function drawVariables(groups, names, section) {
  const count = names.length, crowded = count > 10; // then the labels point outwards
  const radius = Math.max(70, count * 3.6), label = widthOf(names) + 18;
  const half = {x: radius + label, y: radius + (crowded ? label : 26)};
  const spots = names.map((_, i) => {
    const angle = Math.PI * (2 * i / count - 1), reach = count > 1 ? radius : 0;
    return {angle, x: reach * Math.cos(angle), y: reach * Math.sin(angle)};
  });
  const links = new Map(); // the ends of each, once
  for (const group of groups) {
    const members = [...new Set(group.map(place => names.indexOf(ownerOf(place))))].sort((a, b) => a - b);
    if (members.length > largestClique) links.set(members.join(), members);
    else for (const a of members) for (const b of members) if (a < b) links.set(`${a},${b}`, [a, b]);
  }
  const line = (/** @type {Spot} */ a, /** @type {Spot} */ b) => shape('line', {class: 'edge', x1: a.x, y1: a.y, x2: b.x, y2: b.y});
  const edges = [...links.values()].map((/** @type {number[]} */ ends) => {
    const tips = ends.map(end => spots[end]);
    if (tips.length === 2) return {ends, link: line(tips[0], tips[1])};
    const hub = tips.reduce((sum, {x, y}) => ({x: sum.x + 0.8 * x / tips.length, y: sum.y + 0.8 * y / tips.length}), {x: 0, y: 0});
    return {ends, link: shape('g', {}, shape('title', {}, 'These may all share with each other'), ...tips.map(tip => line(hub, tip)),
      shape('rect', {class: 'hub', x: hub.x - 5, y: hub.y - 5, width: 10, height: 10}))};
  });
  const svg = shape('svg', {width: 2 * half.x, height: 2 * half.y, viewBox: `${-half.x} ${-half.y} ${2 * half.x} ${2 * half.y}`,
    role: 'img', 'aria-label': `${counted(count, 'variable')}, ${counted(edges.length, 'edge')}`});
  for (const {link} of edges) svg.append(link);
  spots.forEach(({angle, x, y}, i) => {
    const left = Math.cos(angle) < -0.01, turn = crowded ? angle * 180 / Math.PI + (left ? 180 : 0) : 0;
    const text = shape('text', {x: left ? -11 : 11, 'text-anchor': left ? 'end' : 'start',
      transform: `translate(${x} ${y}) rotate(${turn})`}, names[i]);
    const node = variableShape(names[i], section, shape('circle', {class: 'node', cx: x, cy: y, r: 7}), text);
    focusOnHover(node, edges, edge => edges[edge].ends.includes(i));
    svg.append(node);
  });
  return svg;
}

/**
 * Each place has a row and each group a lane, so no two lines cross however many there are.
 * @param {number[][]} groups @param {Map<string, number[]>} places by variable @param {Section} section @returns {SVGElement}
 */
function drawPlaces(groups, places, section) {
  const rows = [...places.values()].flat(), middles = new Map(rows.map((place, row) => [place, (row + 0.5) * rowHeight]));
  const nameEnd = widthOf([...places.keys()]) + 8, firstLane = nameEnd + widthOf(rows.map(componentOf)) + laneWidth;
  let shared = 0;
  const lanes = groups.map(group => {
    const alone = group.length === 1, x = firstLane + (alone ? 0 : shared++) * laneWidth, ys = group.map(place => middles.get(place));
    const link = shape('g', {class: alone ? 'group alone' : 'group'}, shape('title', {}, groupText(group)),
      shape('line', {x1: x, x2: x, y1: Math.min(...ys), y2: Math.max(...ys)}), ...ys.map(y => shape('circle', {cx: x, cy: y, r: 3.5})));
    if (!alone) link.style.color = `oklch(62% 0.16 ${255 + (shared - 1) * 137})`;
    return {link};
  });
  const width = firstLane + Math.max(1, shared) * laneWidth;
  const svg = shape('svg', {width, height: rows.length * rowHeight, role: 'img',
    'aria-label': `${counted(rows.length, 'place')}, ${counted(groups.length, 'group')}`});
  for (const [name, own] of places) {
    const top = middles.get(own[0]) - rowHeight / 2;
    const band = variableShape(name, section, shape('rect', {class: 'band', y: top + 1, width, height: own.length * rowHeight - 2, rx: 4}),
      shape('text', {x: nameEnd, y: top + rowHeight / 2, 'text-anchor': 'end'}, name));
    focusOnHover(band, lanes, lane => groups[lane].some(place => own.includes(place)));
    svg.append(band);
    for (const place of own) {
      const label = shape('text', {class: 'component', x: nameEnd, y: middles.get(place)}, componentOf(place));
      focusOnHover(label, lanes, lane => groups[lane].includes(place));
      svg.append(label);
    }
  }
  for (const {link} of lanes) svg.append(link);
  return svg;
}
