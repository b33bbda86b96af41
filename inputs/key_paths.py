"""Keys such as cases.water.loads[1].level as paths into a file's tables."""

import json
import re
from collections.abc import Mapping
from typing import Any

from plita.errors import InputError

Steps = tuple[str | int, ...]
_NAME = r'"([^"]+)"|([^."\[\]]+)'
_KEY = re.compile(rf"(?:{_NAME})(?:\.(?:{_NAME})|\[\d{{1,9}}\])*")


def steps_of(key: str) -> Steps:
    """None at all, if it is no key."""
    parts = re.findall(rf"\[(\d+)\]|{_NAME}", key) if _KEY.fullmatch(key) else []
    return tuple(int(item) - 1 if item else quoted or plain for item, quoted, plain in parts)


def key_of(steps: Steps) -> str:
    """Names are quoted where TOML needs it, and items count from 1."""

    def part(step: str | int) -> str:
        if isinstance(step, int):
            return f"[{step + 1}]"
        return f".{step}" if re.fullmatch(r"[A-Za-z0-9_-]+", step) else f'."{step}"'

    return "".join(map(part, steps)).removeprefix(".")


def value_at(holder: Any, steps: Steps) -> Any:
    """Or None, if the file has no such key."""
    for step in steps:
        if isinstance(holder, Mapping):
            holder = holder.get(step)
        elif isinstance(holder, list | tuple) and isinstance(step, int) and step < len(holder):
            holder = holder[step]
        else:
            return None
    return holder


def copied(value: Any) -> Any:
    """Tables that later changes to the given ones do not reach. NumPy's numbers and arrays become Python's."""
    if type(value) in (float, int, str):  # most values, and far quicker than the tests below
        return value
    if isinstance(value, Mapping):
        return {key: copied(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, tuple):
        return tuple(map(copied, value))
    return [copied(item) for item in value] if isinstance(value, list) else value


def text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


def with_value(holder: Any, steps: Steps, value: Any, key: str = "") -> Any:
    """A copy with one value set. Missing tables are made."""
    if not steps:
        return value
    step, rest = steps[0], steps[1:]
    if isinstance(holder, list | tuple):
        if not isinstance(step, int) or not 0 <= step < len(holder):
            cure = f"Name an item as [1] to [{len(holder)}], counting from 1."
            raise InputError(key, "leads into a list, but to none of its items", cure)
        return [*holder[:step], with_value(holder[step], rest, value, key), *holder[step + 1 :]]
    if isinstance(step, int):
        raise InputError(key, f"the file has no list there to take item [{step + 1}] from", "Check the key.")
    if not isinstance(holder, Mapping):
        raise InputError(key, f'"{step}" cannot be set inside {text(holder)[:60]}', "Write that value as a table.")
    return {**holder, step: with_value(holder.get(step, {}), rest, value, key)}
