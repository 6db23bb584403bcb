// The words of the chapters. A section is {address, page, heading, text}, in HTML that has only powers and subscripts.
"use strict";

const TOKEN = /[\p{L}\p{N}]+(?:[.,]\d+)?/gu;
const TAG_OR_ENTITY = /(<[^>]*>|&#?\w+;)/;
const RUSSIAN_ENDING =
  /(?<=...)(?:и?[ая](?:ми|[мх])|[ое](?:го|му|[вейм])|[ыи](?:ми|[ейхм])|и(?:ей|[июя])|[ая]я|[ую]ю|[аеиоуыьюя])$/;
const [EXCERPT, SECTIONS_OF_A_PAGE] = [160, 3];

const folded = (word) => word.toLowerCase().replaceAll("ё", "е").replace(",", ".");

/** A word without its ending. It need not be a real stem, as long as a word's forms share it. */
function stemOf(word) {
  if (/[а-я]/.test(word)) {
    // ремень and ремни differ by a vowel too.
    return word
      .replace(RUSSIAN_ENDING, "")
      .replace(/ь$/, "")
      .replace(/(?<=..[^аеиоуыэюя])[ео](?=[нклц]$)/, "");
  }
  const singular = word
    .replace("teeth", "tooth")
    .replace(/ies$/, "y")
    .replace(/(?<=..[^s])s$/, "");
  return singular.replace(/(?<=...)(?:ing|ed|e)$/, "").replace(/([a-z])\1$/, "$1");
}

function tokensOf(markup) {
  const words = markup.split(TAG_OR_ENTITY).flatMap((piece, at) => (at % 2 ? [] : (folded(piece).match(TOKEN) ?? [])));
  return words.map((word) => ({ word: folded(word), stem: stemOf(folded(word)) }));
}

/** 1 for a form of the word, and less for a word that it begins, since the reader may still be typing. */
function likeness(token, wanted) {
  if (token.stem === wanted.stem) return 1;
  return wanted.word.length > 2 && isNaN(wanted.word) && token.word.startsWith(wanted.word) ? 0.4 : 0;
}

const SECTIONS = SEARCH.sections.map((section) => {
  const [page, heading, text] = [section.page, section.heading, section.text].map(tokensOf);
  return { ...section, tokens: { page, heading, text } };
});

/** A word counts most in a heading, the more so the shorter that is. Repeating it counts for less and less. */
function weightIn({ tokens, heading }, wanted) {
  const hits = (own) => total(own.map((token) => likeness(token, wanted)));
  const named = (own) => Math.min(hits(own), 1) * (1 + 1 / (own.length || 1));
  const inText = hits(tokens.text);
  return (
    (heading ? 3 * named(tokens.heading) + named(tokens.page) / 2 : 4 * named(tokens.page)) +
    (2 * inText) / (inText + 2)
  );
}

function marked(markup, wanted) {
  const mark = (word) => (wanted.some((each) => likeness(tokensOf(word)[0], each)) ? `<mark>${word}</mark>` : word);
  const pieces = markup.split(TAG_OR_ENTITY).map((piece, at) => (at % 2 ? piece : piece.replace(TOKEN, mark)));
  return new Markup(pieces.join(""));
}

/** Whole sentences, so that no formula is cut, from the first that has the most of the words. */
function excerptOf(text, wanted) {
  const sentences = text.split(/(?<=[.?]) (?=\p{Lu})/u);
  const has = (sentence) => wanted.filter((each) => tokensOf(sentence).some((token) => likeness(token, each))).length;
  const from = leastBy(upTo(sentences.length), (at) => [-has(sentences[at])]);
  const taken = sentences.slice(from).reduce((whole, next) => (whole.length < EXCERPT ? `${whole} ${next}` : whole));
  return marked(taken, wanted);
}

/** The sections with every word, or failing that with the most of them; the best first. */
function findWords(text) {
  const wanted = tokensOf(text.replace(/[<>&]/g, " "));
  const weights = SECTIONS.map((section) => wanted.map((each) => weightIn(section, each)));
  const rarity = wanted.map((_, at) => Math.log(1 + SECTIONS.length / (1 + weights.filter((own) => own[at]).length)));
  const found = SECTIONS.map((section, at) => ({
    section,
    words: weights[at].filter(Boolean).length,
    score: total(weights[at].map((weight, word) => weight * rarity[word])),
  }));
  const most = Math.max(...found.map(({ words }) => words));
  const fullest = found.filter(({ words }) => words === most && 2 * words > wanted.length);
  // A chapter that has the words throughout is about them.
  const ofPage = ({ section }) => fullest.filter((other) => other.section.page === section.page);
  const standing = (each) => each.score + total(ofPage(each).map(({ score }) => score)) / 4;
  const isLeading = (each) => ofPage(each).filter(({ score }) => score > each.score).length < SECTIONS_OF_A_PAGE;
  return fullest
    .filter(isLeading)
    .sort((a, b) => standing(b) - standing(a))
    .map(({ section: { address, page, heading, text: own } }) => ({
      address,
      title: marked(heading || page, wanted),
      about: html`${heading && html`<small>${new Markup(page)}</small><br />`}${excerptOf(own, wanted)}`,
    }));
}
