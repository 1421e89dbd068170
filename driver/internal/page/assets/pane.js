// A column of the page. Its sections are plain text until they come into view.

/** @typedef {{id: number, point: Point, isLine?: boolean}} Statement a point, the section of Core that it is in, and whether it stands for its source line */

const lineHeight = 18;

/** @type {WeakMap<Element, Statement>} */
const statementOfLine = new WeakMap();

class Pane {
  /** @param {Column} column */
  constructor(column) {
    this.column = column;
    this.isSource = column.stage === 'source';
    this.ids = column.sections ?? [];
    /** @type {HTMLElement[] | undefined} */
    this.blocks = undefined;
    const title = element('button', '', element('b', '', column.name),
      element('span', '', [column.syntax, column.purpose, column.status === 'unchanged' && 'unchanged'].filter(Boolean).join(' · ')));
    title.title = `${column.name}: ${column.purpose}`;
    title.addEventListener('click', () => this.fold(!this.folded));
    this.code = element('div', 'code');
    this.code.tabIndex = 0;
    this.root = element('section', this.isSource ? 'column source' : 'column', title, this.code);
    this.root.dataset.name = column.name;
    this.root.setAttribute('aria-label', column.name);
    this.fold(column.status === 'unchanged');
    this.visible = false;
    /** @type {Section | undefined} the function to scroll to, once the pane can be seen */
    this.wanted = undefined;
  }

  get folded() {
    return this.root.classList.contains('folded');
  }

  /** @param {boolean} folded */
  fold(folded) {
    this.root.classList.toggle('folded', folded);
    this.root.firstElementChild.setAttribute('aria-expanded', String(!folded));
    this.refresh();
  }

  refresh() {
    if (!this.visible || this.folded) return;
    this.fill();
    if (this.wanted) this.scrollToFunction(this.wanted);
    this.wanted = undefined;
  }

  /** @returns {HTMLElement[]} an element for each section */
  fill() {
    if (this.blocks) return this.blocks;
    const shown = new Set(this.ids.map(id => model.sections[id].function));
    const gone = (this.column.previous ?? []).map(id => model.sections[id].function).filter(name => name && !shown.has(name));
    if (gone.length > 0) this.code.append(element('p', 'note', `Removed: ${gone.join(', ')}`));
    if (this.column.name === 'sharing') this.code.append(element('p', 'note', 'Click a statement for its writes, marks and alias set. The margin counts its groups.'));
    if (this.ids.length === 0) this.code.append(element('p', 'note', 'Nothing to show here.'));
    const observer = new IntersectionObserver(entries => {
      for (const entry of entries) if (entry.isIntersecting) this.render(this.blocks.indexOf(entry.target));
    }, {root: this.code, rootMargin: '400px'});
    return this.blocks = this.ids.map(id => {
      const section = model.sections[id], block = element('div', 'section waiting', section.text);
      block.dataset.function = section.function ?? '';
      block.style.containIntrinsicHeight = `${linesOf(section).length * lineHeight}px`;
      this.code.append(block);
      observer.observe(block);
      return block;
    });
  }

  /** @param {number} index @returns {HTMLElement} the section, line by line */
  render(index) {
    const block = this.fill()[index], id = this.ids[index], section = model.sections[id];
    if (!block.classList.contains('waiting')) return block;
    block.classList.remove('waiting');
    block.replaceChildren();
    const lines = linesOf(section), tokens = tokenise(lines.join('\n'), this.column.syntax, section);
    const statements = this.isSource ? sourceStatements(section) : coreStatements(id);
    let row = 0;
    for (const {text, change} of this.changes(section, lines)) {
      const line = element('div', `line ${change}`);
      block.append(line);
      line.dataset.margin = {added: '+', removed: '−'}[change] ?? '';
      if (change === 'removed') {
        line.append(text);
        continue;
      }
      for (const token of tokens[row]) line.append(tokenNode(token));
      this.annotate(line, section, row, statements.get(row));
      row++;
    }
    return block;
  }

  /** @param {Section} section @param {string[]} lines @returns {DiffLine[]} */
  changes(section, lines) {
    if (!this.column.previous) return lines.map(text => ({text, change: ''}));
    const earlier = this.column.previous.map(id => model.sections[id]).filter(s => s.function === section.function);
    if (earlier.some(s => s.text === section.text)) return lines.map(text => ({text, change: ''}));
    if (earlier.length < 2) return diff(earlier.flatMap(linesOf), lines);
    // Declarations stand in several runs, so a line that this run lacks may not be gone.
    return diff(earlier.flatMap(linesOf), lines).filter(line => line.change !== 'removed');
  }

  /** @param {HTMLElement} line @param {Section} section @param {number} row @param {Statement=} statement */
  annotate(line, section, row, statement) {
    if (this.isSource) {
      const number = section.line + row;
      const faults = (model.diagnostics ?? []).filter(d => d.file === this.column.name && d.line === number);
      line.dataset.margin = String(number);
      line.classList.toggle('faulty', faults.length > 0);
      if (faults.length > 0) line.title = faults.map(d => d.message).join('\n');
    }
    if (!statement) return;
    statementOfLine.set(line, statement);
    line.classList.add('statement');
    markIfChosen(line);
    if (this.isSource || this.column.name === 'sharing') line.dataset.effects = effectsSummary(statement);
    if (this.column.name === 'sharing') line.dataset.margin = String(model.sets?.[statement.point.set]?.length ?? '–');
  }

  /** Shows a function, or else another that comes from the same definition. @param {Section} like */
  scrollToFunction(like) {
    const sections = this.ids.map(id => model.sections[id]);
    let index = sections.findIndex(s => s.function === like.function && s.home === like.home);
    if (index < 0) index = sections.findIndex(s => s.home === like.home);
    if (index < 0) return;
    const block = this.render(index), top = block.offsetTop - this.code.scrollTop;
    const mark = block.querySelector('.chosen') ?? block.querySelector('.lit'), height = this.code.clientHeight;
    if (mark) {
      const inView = mark.offsetTop >= this.code.scrollTop && mark.offsetTop + 2 * lineHeight <= this.code.scrollTop + height;
      if (!inView) this.code.scrollTop = Math.max(block.offsetTop - 6, mark.offsetTop - height / 2);
    } else if (top + block.offsetHeight < 4 * lineHeight || top > this.code.clientHeight / 2) this.code.scrollTop = block.offsetTop - 6;
  }
}

/** @param {Token} token @returns {Node | string} */
function tokenNode({text, kind, identities}) {
  if (!kind) return text;
  const span = element('span', kind, text);
  if (identities) makeVariable(span, text, identities);
  return span;
}

/** @param {number} id @returns {Map<number, Statement>} by row */
function coreStatements(id) {
  const statements = new Map();
  for (const point of model.points[id] ?? []) {
    for (let row = point.kind === 'entry' ? 0 : point.row; row <= point.row; row++) statements.set(row, {id, point});
  }
  return statements;
}

/**
 * A line of the source has the alias set after all that it does: that of its first join, or else of its last statement.
 * A branch that does nothing does not count, so `if c then call` has that of the call.
 * @param {Section} section @returns {Map<number, Statement>} by row
 */
function sourceStatements(section) {
  const statements = new Map();
  for (const [key, points] of Object.entries(model.points)) {
    const id = Number(key);
    if (model.sections[id].home !== section.home) continue;
    const oneSided = new Set(points.filter(point => point.idle).map(point => point.line));
    for (const point of points) {
      const row = point.line - section.line, held = statements.get(row);
      const isStep = !['return', 'jump', 'miss'].includes(point.kind) && !point.idle;
      const isSettled = held?.point.kind === 'join' && !oneSided.has(point.line);
      if (!held || held.id === id && !isSettled && isStep) statements.set(row, {id, point, isLine: true});
    }
  }
  return statements;
}
