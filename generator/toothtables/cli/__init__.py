"""Arguments, messages and exit codes. Commands import their work lazily, to keep `--help` quick."""
