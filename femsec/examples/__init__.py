"""The bundled models. Each file's first line is a comment that says what it is."""

from pathlib import Path

from femsec.errors import InputError, suggestion

PREFIX = "example:"


def example_paths() -> dict[str, Path]:
    return dict(sorted((path.stem, path) for path in Path(__file__).parent.glob("*.toml")))


def example_path(name: str) -> Path:
    paths = example_paths()
    key = name.lower().removeprefix(PREFIX).removesuffix(".toml")
    if key not in paths:
        raise InputError(f"there is no example '{name}'", suggestion(key, paths))
    return paths[key]


def example_summaries() -> dict[str, str]:
    texts = {name: path.read_text(encoding="utf-8") for name, path in example_paths().items()}
    return {name: text.partition("\n")[0].lstrip("# ") for name, text in texts.items()}
