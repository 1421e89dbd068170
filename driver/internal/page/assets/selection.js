// The variable that is lit, and the statement whose alias set is drawn.

/** @type {WeakMap<Element, {name: string, identities: string[]}>} */
const variableOf = new WeakMap();

/** @type {{identities: string[], statement?: Statement}} */
const selection = {identities: []};

/** @param {Element} node @param {string} name @param {string[]} identities */
function makeVariable(node, name, identities) {
  variableOf.set(node, {name, identities});
  node.classList.add('variable');
  markIfLit(node);
}

/** @param {Element} node */
function markIfLit(node) {
  node.classList.toggle('lit', variableOf.get(node).identities.some(identity => selection.identities.includes(identity)));
}

/** @param {Element=} node a variable, or nothing to put the light out */
function lightVariable(node) {
  const variable = node && variableOf.get(node);
  selection.identities = variable?.identities ?? [];
  document.querySelectorAll('.variable').forEach(markIfLit);
  byId('status').textContent = variable ? `${variable.name} is lit in every pass. Esc clears it.`
    : 'Click a variable to light it up in every pass, or a statement of the source or of sharing for its alias set.';
}

/** @param {Element} line */
function markIfChosen(line) {
  const {id, point} = statementOfLine.get(line), chosen = selection.statement;
  const sameLine = chosen?.id === id && chosen.point.line === point.line;
  line.classList.toggle('chosen', line.closest('.source') ? sameLine : chosen?.point === point);
}

/** @param {Statement=} statement nothing closes the drawing */
function chooseStatement(statement) {
  selection.statement = statement;
  document.querySelectorAll('.statement').forEach(markIfChosen);
  byId('aliases').hidden = !statement;
  if (!statement) return;
  const {id, point} = statement, section = model.sections[id], groups = model.sets?.[point.set];
  const text = linesOf(section)[point.row].trim().replace(/\s+::/, ' ::');
  const when = ['let', 'assign', 'init', 'join'].includes(point.kind) ? 'after' : 'at';
  byId('aliases').querySelector('h2').textContent =
    `${section.function}, line ${point.line}: the alias set ${point.kind === 'entry' ? 'on entry' : `${when} ${text}`}`;
  byId('drawings').replaceChildren(...drawEffects(statement), ...groups?.length ? drawAliasSet(groups, section)
    : [element('p', '', groups ? 'The set is empty: no live variable has any cells.' : 'This point is not reached.')]);
}
