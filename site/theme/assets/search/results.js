// From a query to the list under the search box. A result is {address, title, about}.
"use strict";

const [MOST_RESULTS, BEFORE_WORDS] = [40, 5];

/** The catalogue's `results` come first, and leave room where words were typed too. */
async function searchSite(typed) {
  Object.assign(WORDS, await load(`words/${LANGUAGE}.js`));
  const text = typed.normalize("NFC");
  const row = await lookUpLabel(text);
  if (row) return row;
  const { query, words } = readSearch(text);
  const [listed, sections] = [lookUp(query), findWords(words)];
  const leading = /\p{L}/u.test(words) && sections.length ? BEFORE_WORDS : listed.length;
  return { results: [...listed.slice(0, leading), ...sections, ...listed.slice(leading)] };
}

/** The line above the list, and the list. `home` is the address of the language's home page. */
async function searchMarkup(typed, home) {
  const { results, remark } = await searchSite(typed);
  const item = ({ address, title, about }) =>
    html`<li class="md-search-result__item">
      <a class="md-search-result__link" href="${new URL(address, home).href}">
        <article class="md-search-result__article md-typeset"><h2>${title}</h2>${about && html`<p>${about}</p>`}</article>
      </a>
    </li>`;
  const { found, firstOf, nothing } = SEARCH.words;
  const counts = { count: results.length, shown: MOST_RESULTS };
  const line = remark ?? say(results.length > MOST_RESULTS ? firstOf : results.length ? found : nothing, counts);
  return [line, escaped(results.slice(0, MOST_RESULTS).map(item))];
}
