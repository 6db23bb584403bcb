"""A real browser, and a local server that publishes a site under a sub-path."""

import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect, sync_playwright

SUB_PATH = "/works/tables"

expect.set_options(timeout=30_000)


@contextmanager
def chromium():
    """The system's Chromium, or else Playwright's own."""
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)


class _UnderSubPath(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        return super().translate_path(path.removeprefix(SUB_PATH) if path.startswith(SUB_PATH) else "/outside")

    def log_message(self, *_):
        pass


@contextmanager
def served(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_UnderSubPath, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}/"
        finally:
            server.shutdown()


def ask(page, query):
    """Give the open finder another address, as Back and Forward do, and return the view that answers."""
    page.evaluate("query => { history.pushState(null, '', '?' + query); return showAddress(); }", query)
    return page.locator("#finder .view:visible")
