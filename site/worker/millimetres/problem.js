// What all drives of one formula share: problem.py.
"use strict";

/** Its load `cases` are paths. Those nearest the design speed come first, as they are the likeliest to be too heavy. */
function problemOf(request, stock, question, formula, links) {
  const terms = pathTerms(request.run, formula);
  const nominal = selectionOf(request.run).map((term) => term.nominal);
  const fullPowerFrom = request.sizing.design_speed ?? designSpeed(nominal[0], nominal.at(-1));
  const speed = request.motor ?? 1;
  const hardest = leastBy(upTo(terms.length), (path) => [Math.abs(question.aim[path] * speed - fullPowerFrom)]);
  const apart = (path) => Math.abs(terms[path].step - terms[hardest].step);
  const cases = upTo(terms.length).sort((a, b) => apart(a) - apart(b));
  return { request, stock, question, formula, terms, links, cases, speed, designSpeed: fullPowerFrom };
}
