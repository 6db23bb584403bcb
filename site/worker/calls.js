// The worker's side of `inWorker`. A RangeError says that a search has outgrown what a browser can hold.
"use strict";

self.onmessage = ({ data: { name, question } }) => {
  try {
    self.postMessage({ answer: self[name](question, (share) => self.postMessage({ share })) });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    self.postMessage({ crowded: true });
  }
};
