// The files that are fetched only when they are needed. A browser will not fetch from a folder, but it runs a script.
"use strict";

const loaded = new Map();

/** Every data file calls this. */
function receiveTables(data) {
  document.currentScript.received = data;
}

/** `content` gives what the script has left behind, or nothing if it failed. */
function load(file, top = SETTINGS.top, content = (script) => script.received) {
  if (loaded.has(file)) return loaded.get(file);
  const script = Object.assign(document.createElement("script"), { src: top + file });
  const arrival = new Promise((resolve, reject) => {
    script.onload = script.onerror = () => {
      script.remove();
      if (content(script)) return resolve(content(script));
      loaded.delete(file);
      const again = Object.fromEntries(new URLSearchParams(location.search));
      return reject(new Notice(say(WORDS.notLoaded, { file }), { offers: [[again, WORDS.retry]] }));
    };
  });
  loaded.set(file, arrival);
  document.head.append(script);
  return arrival;
}

/** One of the finder's own scripts, which is known to have run by a function that it defines. */
const loadScript = (name, defined) => load(`assets/finder/${name}.js`, "", () => window[defined]);

/** The scripts and words that only an answer needs. They would make the home page a fifth heavier. */
async function loadAnswers() {
  const scripts = {
    constant: "bestConstants",
    merit: "rankOf",
    finishing: "bandsOf",
    drive: "driveVerdict",
    searching: "recommend",
    drawings: "frontPlot",
    verdict: "judgeDrive",
    comparison: "showComparison",
    table: "showTable",
    offers: "tryOffers",
    assignment: "readAssignment",
  };
  const arrivals = Object.entries(scripts).map((script) => loadScript(...script));
  Object.assign(WORDS, (await Promise.all([load(`words/${LANGUAGE}.js`), ...arrivals]))[0]);
}

/** The scripts that draw a sheet. It gives the symbols of the kinematic scheme. */
async function loadSheet() {
  const scripts = {
    advice: "betterConstant",
    cautions: "cautions",
    chart: "speedChart",
    scheme: "kinematicScheme",
    row: "rowSheet",
    sheet: "showSheet",
    spreadsheet: "downloadSheet",
  };
  const arrivals = Object.entries(scripts).map((script) => loadScript(...script));
  return (await Promise.all([load(`symbols/${LANGUAGE}.js`), ...arrivals]))[0];
}

const loadFormula = (run, formula) => load(`data/${phiName(run.stride)}-${slugOf(formula)}.js`);

/** The rows of one selection in a formula's data, each with the names of rows.csv. */
function rowsOf({ phi, formula, columns, tables }, run) {
  const first = selectionName(run);
  return tables
    .filter((table) => table.first === Number(first))
    .flatMap(({ layout, rows }) =>
      rows.map((cells) => {
        const row = Object.fromEntries(columns.map((column, at) => [column, cells[at]]));
        const name = `${layout[0].toUpperCase()}${row.size}`;
        return { ...row, formula, layout, name, score: row.scatter, label: `${phi}-${formula}-${first}-${name}` };
      }),
    );
}

const idleWorkers = [];

/** An idle worker that has some folders of site/worker/, or else a new one. It is made from the scripts' text. */
async function workerWith(folders) {
  const at = idleWorkers.findIndex((idle) => folders.every((folder) => idle.folders.includes(folder)));
  if (at >= 0) return idleWorkers.splice(at, 1)[0];
  const scripts = await Promise.all(["shared", ...folders].map((folder) => load(`worker/${folder}.js`)));
  const settings = `"use strict"; const SETTINGS = ${JSON.stringify(SETTINGS)};\n`;
  return Object.assign(new Worker(URL.createObjectURL(new Blob([settings, ...scripts]))), { folders });
}

/** Call `name(question, report)` off the main thread. A request that is given up takes its worker with it. */
async function inWorker(folders, name, question, { signal, progress }) {
  const worker = await workerWith(folders);
  return new Promise((resolve, reject) => {
    const finished = new AbortController();
    const fail = (reason) => {
      worker.terminate();
      reject(reason);
    };
    if (signal.aborted) return fail(signal.reason);
    signal.addEventListener("abort", () => fail(signal.reason), { signal: finished.signal });
    worker.onerror = () => fail(new Notice(WORDS.noWorker));
    worker.onmessage = ({ data }) => {
      if (data.crowded) return fail(limitNotice(WORDS.crowded, currentQuery()));
      if ("share" in data) return progress(data.share);
      finished.abort();
      idleWorkers.push(worker);
      return resolve(data.answer);
    };
    return worker.postMessage({ name, question });
  });
}
