// The language switch keeps the reader's place: the finder's request, or the section at the top of the window.
for (const link of document.querySelectorAll(".other-language")) {
  const keepPlace = () => {
    const marks = [...document.querySelectorAll("#content :is(h2, h3, tbody)[id]")];
    const reached = (mark) =>
      mark.getBoundingClientRect().top <= parseFloat(getComputedStyle(mark).scrollMarginTop) + 2;
    link.search = location.search;
    link.hash = marks.findLast(reached)?.id ?? "";
  };
  for (const type of ["focus", "pointerenter", "click"]) link.addEventListener(type, keepPlace);
}

// From a folder, Firefox gives each file a storage of its own, so one hidden file keeps the scheme for all.
if (location.protocol === "file:") {
  const src = new URL("scheme.htm", document.currentScript.src);
  const keeper = Object.assign(document.createElement("iframe"), { hidden: true, src });
  const switches = [...document.querySelectorAll("input[data-md-color-scheme]")];
  addEventListener("message", ({ source, data }) => {
    if (source !== keeper.contentWindow || data === document.body.dataset.mdColorScheme) return;
    switches.find((input) => input.dataset.mdColorScheme === data)?.click();
  });
  for (const input of switches) {
    input.addEventListener("change", () => keeper.contentWindow.postMessage(input.dataset.mdColorScheme, "*"));
  }
  document.body.append(keeper);
}

// The drawer and the search box are opened by hidden checkboxes.
{
  const [drawer, searching, box] = ["__drawer", "__search", "search"].map((id) => document.getElementById(id));
  const [input, line, list] = ["input", "[role=status]", "ol"].map((part) => box.querySelector(part));
  const [home, hint] = [new URL("../", document.currentScript.src), line.textContent];
  const set = (toggle, open) => toggle.checked === open || toggle.click();
  const run = (name) =>
    new Promise((onload, onerror) => {
      const src = new URL(`assets/${name}.js`, home);
      document.head.append(Object.assign(document.createElement("script"), { async: false, src, onload, onerror }));
    });

  /** The index outweighs a page, so it waits for the first use. The finder's own page has its readers already. */
  async function loadSearch() {
    await run("search/index");
    const readers = document.getElementById("settings") ? [] : ["text", "kinematics", "formulas", "request", "loading"];
    if (readers.length) {
      const text = JSON.stringify({ ...SEARCH.settings, top: new URL(SEARCH.settings.top, home).href });
      document.body.append(
        Object.assign(document.createElement("script"), { id: "settings", type: "application/json", text }),
      );
    }
    const own = ["catalogue", "chapters", "results"].map((name) => `search/${name}`);
    await Promise.all([...readers.map((name) => `finder/${name}`), ...own].map(run));
  }

  let loading;
  const ready = () =>
    (loading ??= loadSearch().then(
      () => true,
      () => false,
    ));
  async function answer() {
    const typed = input.value;
    let shown = [hint, ""];
    try {
      if (typed.trim()) shown = (await ready()) ? await searchMarkup(typed, home) : [line.dataset.failed, ""];
    } catch (notice) {
      if (!notice.title) throw notice;
      shown = [notice.title, ""];
    }
    if (typed === input.value) [line.textContent, list.innerHTML] = shown;
  }

  input.addEventListener("focus", () => set(searching, true) || ready());
  input.addEventListener("input", answer);
  searching.addEventListener("change", () => (searching.checked ? (input.focus(), ready()) : input.blur()));
  input.form.addEventListener("reset", () => setTimeout(() => (input.focus(), answer())));
  input.form.addEventListener("submit", (event) => {
    event.preventDefault();
    answer().then(() => list.querySelector("a")?.click());
  });
  list.addEventListener("click", () => set(searching, false)); // a result may lie on this very page
  document.addEventListener("focusin", ({ target }) => {
    if (!target.closest("#search, [for=__search], #__search")) set(searching, false);
  });
  addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("a")];
    const step = searching.checked && { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops.at((stops.indexOf(document.activeElement) + step) % stops.length).focus();
    else if (event.key === "/" && !event.target.matches("input, select, textarea")) set(searching, true);
    else if (event.key === "Escape" && (drawer.checked || searching.checked)) {
      const toggle = searching.checked ? searching : drawer;
      set(toggle, false);
      document.querySelector(`.md-header__button[for=${toggle.id}]`).focus();
    } else return;
    event.preventDefault();
  });
}
