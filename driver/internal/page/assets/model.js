// The data that model.go writes, and helpers for every other file.

/**
 * @typedef {{function?: string, home?: string, text: string, line?: number, variables?: Record<string, string[]>}} Section
 * @typedef {{name: string, stage: string, purpose: string, syntax: string, status: string, sections?: number[], previous?: number[]}} Column
 * @typedef {{variable: string, status: string, reason: string}} Mark
 * @typedef {{row: number, kind: string, line: number, set: number, idle?: boolean, writes?: number[], marks?: Mark[]}} Point
 * @typedef {{variable?: string, component?: string, abstract?: boolean}} Place
 * @typedef {{file?: string, line?: number, severity: string, message: string, text: string}} Diagnostic
 * @typedef {{file: string, settings: string, failure?: string, diagnostics?: Diagnostic[], sources: Column[] | null,
 *   passes: Column[], sections: Section[], globals?: string[], points: Record<number, Point[]>, sets?: number[][][],
 *   places?: Place[]}} Model
 */

/** @type {Model} */
const model = JSON.parse(byId('model').textContent);

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return document.getElementById(id);
}

/**
 * Strings become text nodes, so nothing of a program is ever read as markup.
 * @param {string} tag @param {string} className @param {...(Node | string)} children @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {Section} section @returns {string[]} */
function linesOf(section) {
  return section.text.replace(/\r?\n$/, '').split(/\r?\n/);
}

/** @param {Section} section @param {string} name @returns {string[] | undefined} */
function identitiesIn(section, name) {
  return section.variables && Object.hasOwn(section.variables, name) ? section.variables[name] : undefined;
}

/** @param {number} count @param {string} noun @returns {string} */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
