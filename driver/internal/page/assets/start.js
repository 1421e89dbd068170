// Builds the page, and answers the mouse and the keyboard.

/** @type {{panes: Pane[], links: Map<Pane, HTMLElement>, current?: Pane, cursor?: Element}} */
const view = {panes: [], links: new Map()};

/** A program of fewer lines than this, over all the open columns, is drawn at once. */
const eagerLines = 6000;

function start() {
  byId('file').textContent = model.file;
  byId('settings').textContent = model.settings;
  addColumns();
  addDiagnostics();
  addFunctions();
  lightVariable();
  byId('removed').addEventListener('change', () => document.body.classList.toggle('show-removed', byId('removed').checked));
  byId('scheme').addEventListener('click', switchScheme);
  byId('close').addEventListener('click', () => chooseStatement());
  byId('work').addEventListener('click', onClick);
  document.addEventListener('keydown', onKey);
}

function addColumns() {
  const observer = new IntersectionObserver(entries => {
    for (const entry of entries) {
      const pane = paneOf(entry.target);
      pane.visible = entry.isIntersecting;
      pane.refresh();
    }
  }, {root: byId('columns'), rootMargin: '0px 300px'});
  let stage = '';
  for (const column of [...model.sources ?? [], ...model.passes]) {
    if (column.stage !== stage) byId('passes').append(element('h3', '', stage = column.stage));
    const link = element('button', column.status.replace(' ', '-'), column.stage === 'source' ? column.name.replace(/.*\//, '') : column.name);
    link.title = `${column.purpose} (${column.status})`;
    link.disabled = column.status === 'not run' || column.status === 'skipped';
    byId('passes').append(link);
    if (link.disabled) continue;
    const pane = new Pane(column);
    view.panes.push(pane);
    view.links.set(pane, link);
    link.addEventListener('click', () => goTo(pane));
    pane.root.addEventListener('focusin', () => makeCurrent(pane));
    byId('columns').append(pane.root);
    observer.observe(pane.root);
  }
  const open = view.panes.filter(pane => !pane.folded);
  let lines = 0;
  if (open.every(pane => pane.ids.every(id => (lines += linesOf(model.sections[id]).length) < eagerLines))) {
    for (const pane of open) pane.ids.forEach((_, index) => pane.render(index));
  }
  if (view.panes.length > 0) makeCurrent(view.panes[0]);
}

function addDiagnostics() {
  const all = model.diagnostics ?? [], box = byId('diagnostics');
  const errors = all.filter(d => d.severity === 'error').length;
  const last = view.panes.at(-1)?.column.name, stopped = model.passes.some(pass => pass.status === 'not run');
  box.hidden = all.length === 0 && !model.failure;
  box.open = errors > 0;
  box.firstElementChild.textContent = [model.failure, errors && counted(errors, 'error'),
    all.length > errors && counted(all.length - errors, 'warning'), stopped && `the last pass to run was ${last}`].filter(Boolean).join('; ');
  for (const diagnostic of all) {
    const button = element('button', '', diagnostic.text.trimEnd());
    button.addEventListener('click', () => showSourceLine(diagnostic.file, diagnostic.line));
    box.append(button);
  }
}

function addFunctions() {
  const menu = byId('functions');
  const sections = view.panes.filter(pane => pane.isSource).flatMap(pane => pane.ids.map(id => model.sections[id]));
  const functions = [...new Map(sections.filter(s => s.function).map(s => [s.home, s])).values()];
  for (const section of functions) menu.append(new Option(section.function, section.home));
  menu.addEventListener('change', () => alignOn(functions[menu.selectedIndex]));
}

/** @param {string} file @param {number} number */
function showSourceLine(file, number) {
  const pane = view.panes.find(pane => pane.isSource && pane.column.name === file);
  const index = pane?.ids.findLastIndex(id => model.sections[id].line <= number) ?? -1;
  if (index < 0) return;
  goTo(pane);
  moveCursor(pane.render(index).children[number - model.sections[pane.ids[index]].line]);
}

/** @param {Element} node @returns {Pane} */
function paneOf(node) {
  return view.panes.find(pane => pane.root.contains(node));
}

/** @param {Pane} pane */
function makeCurrent(pane) {
  for (const [other, link] of view.links) {
    other.root.classList.toggle('current', other === pane);
    link.classList.toggle('current', other === pane);
  }
  view.current = pane;
}

/** Opens a pane, and brings it out from under the source, which stays put. @param {Pane=} pane */
function goTo(pane) {
  if (!pane) return;
  pane.fold(false);
  makeCurrent(pane);
  const first = view.panes[0].root, pinned = getComputedStyle(first).position === 'sticky';
  pane.root.style.scrollMarginLeft = `${pinned && pane.root !== first ? first.offsetWidth : 0}px`;
  pane.root.scrollIntoView({inline: 'nearest', block: 'nearest'});
  pane.code.focus({preventScroll: true});
  view.links.get(pane).scrollIntoView({block: 'nearest'});
}

/** Scrolls the panes to one function. @param {Section} section @param {Pane=} except */
function alignOn(section, except) {
  if (!section.function) return;
  byId('functions').value = section.home;
  for (const pane of view.panes) {
    pane.wanted = pane === except ? undefined : section;
    pane.refresh();
  }
}

/** @param {Element=} line */
function moveCursor(line) {
  if (!line) return;
  const pane = paneOf(line), statement = statementOfLine.get(line);
  view.cursor?.classList.remove('cursor');
  (view.cursor = line).classList.add('cursor');
  if (statement) chooseStatement(statement);
  alignOn(model.sections[pane.ids[pane.blocks.indexOf(line.parentElement)]], pane);
  const {top, bottom} = line.getBoundingClientRect(), frame = pane.code.getBoundingClientRect();
  pane.code.scrollBy(0, Math.min(0, top - frame.top) + Math.max(0, bottom + lineHeight - frame.bottom));
}

/** @param {1 | -1} step */
function stepLine(step) {
  const pane = view.current, blocks = pane.fill();
  const linesAt = (/** @type {number} */ index) => blocks[index] ? [...pane.render(index).querySelectorAll('.line:not(.removed)')] : [];
  if (!pane.root.contains(view.cursor ?? null)) {
    moveCursor(linesAt(blocks.findIndex(block => block.offsetTop + block.offsetHeight > pane.code.scrollTop))[0]);
    return;
  }
  const index = blocks.indexOf(view.cursor.parentElement), lines = linesAt(index);
  moveCursor(lines[lines.indexOf(view.cursor) + step] ?? linesAt(index + step).at(step > 0 ? 0 : -1));
}

/** @param {1 | -1} step */
function stepPane(step) {
  const reachable = view.panes.filter(pane => !pane.folded || pane === view.current);
  goTo(reachable[reachable.indexOf(view.current) + step]);
}

function stepVariable() {
  const variables = [...view.cursor?.querySelectorAll('.variable') ?? []];
  const firsts = variables.filter((node, i) => variables.findIndex(other => other.textContent === node.textContent) === i);
  lightVariable(firsts[firsts.findLastIndex(node => node.classList.contains('lit')) + 1]);
}

function switchScheme() {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
}

/** @param {MouseEvent} event */
function onClick({target}) {
  if (!getSelection().isCollapsed) return; // The reader is selecting text.
  const variable = target.closest('.variable');
  if (variable) lightVariable(variable.classList.contains('lit') ? undefined : variable);
  moveCursor(target.closest('.line'));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const action = {
    ArrowLeft: () => stepPane(-1),
    ArrowRight: () => stepPane(1),
    ArrowUp: () => stepLine(-1),
    ArrowDown: () => stepLine(1),
    v: stepVariable,
    f: () => view.current.fold(!view.current.folded),
    r: () => byId('removed').click(),
    d: switchScheme,
    '?': () => byId('help').togglePopover(),
    Escape: () => { lightVariable(); chooseStatement(); byId('help').togglePopover(false); },
  }[event.key];
  const scrollsItself = event.key.startsWith('Arrow') && event.target.closest?.('#drawings');
  if (!action || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey && event.key !== '?') return;
  if (scrollsItself || event.target === byId('functions')) return;
  event.preventDefault();
  action();
}
