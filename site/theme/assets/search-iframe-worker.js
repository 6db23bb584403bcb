// Material's search, made to work from a folder, to load only when it is used, and to read what designers type.
(() => {
  "use strict";
  const QUERY = 2;
  const RESULT = 3;
  const LABEL = /^[\d.,]+-[\dx]+-[\d.,]+-[pc]\d+$/i;
  const RealWorker = Worker;

  const opened = new Promise((resolve) => {
    document.addEventListener("focusin", (event) => event.target.closest(".md-search") && resolve());
  });

  // Material asks for the index at once, and it outweighs the rest of the page.
  window.XMLHttpRequest = class extends XMLHttpRequest {
    open(method, url, ...rest) {
      this.waits = String(url).endsWith("search_index.json");
      super.open(method, url, ...rest);
    }

    send(body) {
      if (this.waits) opened.then(() => super.send(body));
      else super.send(body);
    }
  };

  /** Browsers refuse workers on file:, so there the worker's script runs in a hidden frame. */
  function inFrame(url, receive) {
    const frame = Object.assign(document.createElement("iframe"), { hidden: true });
    frame.srcdoc = `<script src="${encodeURI(decodeURI(url))}"></script>`;
    document.body.append(frame);
    return new Promise((resolve) => {
      frame.onload = () => {
        const inner = frame.contentWindow;
        inner.postMessage = receive;
        resolve({ postMessage: (data) => inner.dispatchEvent(new MessageEvent("message", { data })) });
      };
    });
  }

  function inWorker(url, receive) {
    return Object.assign(new RealWorker(url), { onmessage: (event) => receive(event.data) });
  }

  /** Spell formulas and decimals as the pages do, and require each whole: "2 speeds" must not find 24. */
  function spelled(query) {
    const point = (0.5).toLocaleString(document.documentElement.lang)[1];
    return query
      .replace(/(\d)(?:\(\d+\)|[₀-₉]+)[x×·*х]?(?=\d)/gi, "$1x")
      .replace(/(\dx\d+)(?:\(\d+\)|[₀-₉]+)/g, "$1")
      .replace(/(\d)\s*[x×·*х]\s*(?=\d)/gi, "$1x")
      .replace(/(\d)[.,](?=\d)/g, `$1${point}`)
      .replace(/(^|[\s=])(\d(?:[\dx.,]*\d)?)(?=\s|$)/g, " +$2");
  }

  window.Worker = class extends EventTarget {
    constructor(url) {
      super();
      this.receive = (data) => this.dispatchEvent(new MessageEvent("message", { data }));
      this.started = opened.then(() => (location.protocol === "file:" ? inFrame : inWorker)(url, this.receive));
    }

    postMessage(message) {
      const query = message.type === QUERY && message.data.trim();
      if (query && LABEL.test(query)) {
        const row = { location: `index.html?row=${query}`, title: query, text: "", score: 1, terms: {} };
        this.started.then(() => this.receive({ type: RESULT, data: { items: [[row]] } }));
      } else {
        this.started.then((worker) => worker.postMessage(query ? { ...message, data: spelled(query) } : message));
      }
    }
  };
})();
