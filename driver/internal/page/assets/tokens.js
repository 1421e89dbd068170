// Colours the lines of a section, and finds the variables in them.

/** @typedef {{text: string, kind: string, identities?: string[]}} Token */

const pawnsKeywords = new Set(`case cases of if then else data type import export renaming with implicit sharing pre post
  inferred nosharing abstract ro rw wo private as_C extern du_spec in join after jump loop from return miss`.split(/\s+/));
const machineKeywords = new Set(`func jump branch switch return tailcall call if else for while goto break continue case default
  define declare br ret phi musttail unreachable`.split(/\s+/));

/** The groups are a comment, a literal and a word. @type {Record<string, RegExp>} */
const tokenPatterns = {
  Paper: /(--.*|\{-[^]*?(?:-\}|$))|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.[^'\n]*)'|\d+)|([A-Za-z_][\w']*)|::|[^]/g,
  Classic: /(%.*|\/\*[^]*?(?:\*\/|$))|("(?:[^"\\]|\\[^])*"|\d+)|([A-Za-z_]\w*)|::|[^]/g,
  Surface: /(--.*|\{-.*?-\})|("(?:[^"\\\n]|\\.)*"|\d+)|([A-Za-z_$%][\w'$]*(?:\.[a-z][\w'$]*)*)|::|[^]/g,
  Core: /(--.*)|("(?:[^"\\\n]|\\.)*"|\d+)|([A-Za-z_$%][\w'$#]*(?:\.[a-z][\w'$]*)*)|::|[^]/g,
  Low: /(--.*)|("(?:[^"\\\n]|\\.)*"|\d+)|(%(?:"[^"\n]*"|[\w'$]+)(?:\.\d+)?|[A-Za-z_$][\w'$]*)|[^]/g,
  C: /(\/\*.*?\*\/|^#.*)|("(?:[^"\\\n]|\\.)*"|\d+)|(\w+)|[^]/gm,
  LLVM: /(;.*)|("[^"\n]*"|\d+)|(%"[^"\n]*"|[%@]?[\w.$]+)|[^]/g,
};

/** @type {{globals: Set<string>, bound: Set<string>} | undefined} */
let knownNames;

/** A word of the source is a variable unless it names a function that no variable of this home hides. */
function isSourceVariable(/** @type {string} */ word, /** @type {string} */ identity) {
  knownNames ??= {
    globals: new Set(model.globals),
    bound: new Set(model.sections.flatMap(s => Object.values(s.variables ?? {}).flat())),
  };
  return knownNames.bound.has(identity) || /^[a-z_$]./.test(word + ' ') && word !== '_' && !knownNames.globals.has(word) && !pawnsKeywords.has(word);
}

/**
 * Returns the variables that a word may stand for: x in the source is x#2 in Core, %x.4 in Low and LLVM, and v2_x in C.
 * @param {string} word @param {string} syntax @param {Section} section @returns {string[] | undefined}
 */
function identify(word, syntax, section) {
  if (!section.function) return undefined;
  const temporary = [`${syntax} ${section.function} ${word}`];
  switch (syntax) {
    case 'Core':
      return identitiesIn(section, word);
    case 'Low':
    case 'LLVM':
      if (word[0] !== '%') return undefined;
      return identitiesIn(section, word.slice(1).replaceAll('"', '').replace(/(\.\d+)+$/, '')
        .replace(/\\(\w\w)/g, unescapeByte)) ?? temporary;
    case 'C': {
      const name = /^v\d*_(.+)/.exec(word)?.[1].replace(/__([0-9a-f]{2})/g, unescapeByte);
      return name ? identitiesIn(section, name) ?? temporary : /^t\d+$/.test(word) ? temporary : undefined;
    }
  }
  const identity = `${section.home} ${word}`;
  return isSourceVariable(word, identity) ? [identity] : undefined;
}

/** @param {string} _ @param {string} hex */
function unescapeByte(_, hex) {
  return String.fromCharCode(parseInt(hex, 16));
}

/** @param {string} text @param {string} syntax @param {Section} section @returns {Token[][]} the tokens of each line */
function tokenise(text, syntax, section) {
  /** @type {Token[][]} */
  const lines = [[]];
  const add = (/** @type {string} */ text, /** @type {string} */ kind, /** @type {string[]=} */ identities) => {
    text.split('\n').forEach((part, i) => {
      if (i > 0) lines.push([]);
      const line = lines.at(-1), last = line.at(-1);
      if (last && !identities && last.kind === kind && kind !== 'variable') last.text += part;
      else if (part) line.push({text: part, kind, identities});
    });
  };
  const isMachine = ['Low', 'C', 'LLVM'].includes(syntax), keywords = isMachine ? machineKeywords : pawnsKeywords;
  let typeDepth = -1; // the brackets open in a type, whose variables are not those of the program
  for (const [token, comment, literal, word] of text.matchAll(tokenPatterns[syntax] ?? /.+|\n/g)) {
    if (token === '::') typeDepth = 0;
    else if (token === '\n' || token === '=' || keywords.has(token)) typeDepth = -1;
    else if (typeDepth >= 0) typeDepth += Number(token === '(') - Number(token === ')');
    const identities = word && typeDepth < 0 ? identify(word, syntax, section) : undefined;
    if (comment && syntax === 'Core') {
      for (const part of comment.split(/([\w'$#]+)(?=\.\[|(?<=dead:.*))/)) {
        const named = identitiesIn(section, part);
        add(part, named ? 'variable' : 'comment', named);
      }
    } else if (comment) add(token, 'comment');
    else if (typeDepth >= 0) add(token, 'type');
    else if (literal) add(token, 'literal');
    else if (identities) add(token, 'variable', identities);
    else if (keywords.has(token)) add(token, 'keyword');
    else if (isMachine) add(token, '');
    else add(token, token === '!' ? 'mark' : word && /^[A-Z]/.test(word) ? 'constructor' : '');
  }
  return lines;
}
