# The hooks use the tools in .venv, so they agree with `make lint`. See CONTRIBUTING.md.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --force-exclude
        language: system
        types_or: [python, jupyter]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types_or: [python, jupyter]
      - id: snakefmt
        name: snakefmt
        # It looks for shfmt on PATH.
        entry: sh -c 'PATH="$PWD/.venv/bin:$PATH" snakefmt "$@"' --
        language: system
        files: ^Snakefile$|\.smk$
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        files: ^src/.*\.py$
        pass_filenames: false
