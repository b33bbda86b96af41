"""Writes keys.md: types, units and defaults from the JSON Schemas, and meanings from keys.toml."""

import inspect
import json
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

from plita import schema

HERE = Path(__file__).parent
Node = dict[str, Any]


class WithUnits(schema._ForToml):
    """Adds what the published schema leaves to the validators: units, and that one value may stand for a pair."""

    def function_plain_schema(self, core: Any) -> Node:
        unit = inspect.getclosurevars(core["function"]["function"]).nonlocals.get("unit")
        return super().function_plain_schema(core) if unit is None else {"type": unit or "number"}

    def function_wrap_schema(self, core: Any) -> Node:
        return super().function_wrap_schema(core) or self.generate_inner(core["schema"]) | {"or_one": True}


with patch.object(schema, "_ForToml", WithUnits):
    MODEL, SECTION = schema.model_schema(), schema.section_schema()
TABLES = MODEL["$defs"] | SECTION["$defs"]
WORDS = {"string": "text", "boolean": "true or false"}


def tables_in(node: Any) -> list[Node]:
    if not isinstance(node, dict):
        return [table for item in node for table in tables_in(item)] if isinstance(node, list) else []
    return [TABLES[node["$ref"].split("/")[-1]]] if "$ref" in node else tables_in(list(node.values()))


def table_at(path: str) -> Node:
    """A step of the path is a key, or the `type` that picks one of several tables."""
    first, *steps = path.split(".")
    found = {"model": [MODEL], "section": [SECTION]}.get(first) or tables_in(MODEL["properties"][first])
    for step in steps:
        typed = [table for table in found if f'"{step}"' in json.dumps(table["properties"].get("type"))]
        found = typed or tables_in(found[0]["properties"][step])
    return found[0]


def value(node: Node) -> str:
    if choices := node.get("enum"):
        return ", ".join(f"`{json.dumps(choice)}`" for choice in choices)
    if options := node.get("anyOf", node.get("oneOf")):
        return " or ".join(dict.fromkeys(map(value, options))).replace("text or list of text", "names")
    if isinstance(item := node.get("additionalProperties"), dict):
        return f"{value(item)} by name"
    if item := node.get("items"):
        if (count := node.get("minItems")) and count == node.get("maxItems"):
            return f"{'1 or ' * node.get('or_one', False)}{count} × {value(item)}"
        return f"list of {value(item)}"
    kind = "table" if "$ref" in node or node.get("type") == "object" else node.get("type", "see meaning")
    return WORDS.get(kind, kind.replace("*", "·").replace("m2", "m²").replace("m3", "m³").replace("m4", "m⁴"))


def link(section: Node) -> str:
    anchor = re.sub(r"[^\w -]", "", section["_title"].lower()).replace(" ", "-")
    return f"[{section['_title']}](#{anchor})"


def rows(table: Node, section: Node, homes: dict[int, str], prefix: str = "") -> Iterator[tuple[str, Node, str, str]]:
    """Each key with its schema, its default and where its own keys are. An inner table with no home yet follows it."""
    for name, node in table["properties"].items():
        key, inner = prefix + name, tables_in(node)
        given = node.get("default", "")
        default = f"{given:g}" if type(given) in (int, float) else "" if given == "" else f"`{json.dumps(given)}`"
        home = "" if len(inner) > 2 else " or ".join(homes[id(one)] for one in inner if id(one) in homes)
        yield key, node, "required" if name in table.get("required", ()) else default, home
        for one in inner:
            if id(one) not in homes and key in section:
                homes[id(one)] = f"`{key}` in {link(section)}"
                yield from rows(one, section, homes, f"{key}.")


def page() -> str:
    """Raises ValueError if a key has no meaning, or a meaning no key."""
    data = tomllib.loads((HERE / "keys.toml").read_text("utf-8"))
    lines, faults = [data.pop("_head")], []
    homes = {id(table_at(path)): link(section) for path, section in data.items() if "_part_of" not in section}
    for path, section in data.items():
        shared = {key for other in section.get("_shares", ()) for key in data[other]}
        if "_chapter" in section:
            lines.append(f"## {section['_chapter']}\n")
        lines.append(f"### {section['_title']}\n")
        also = f" With the keys of {', '.join(link(data[other]) for other in section['_shares'])}." if shared else ""
        if note := (section.get("_note", "") + also).strip():
            lines.append(f"{note}\n")
        body = {}
        for key, node, default, home in rows(table_at(section.get("_part_of", path)), section, homes):
            if key in section:
                meaning, default = section[key] if isinstance(section[key], list) else (section[key], default)
                cells = (f"`{key}`", value(node), default, meaning + f"; see {home}" * bool(home))
                body[key] = f"| {' | '.join(cells)} |"
            elif key not in shared and "_part_of" not in section and not (path == "model" and key in data):
                faults.append(f"{path}: {key} has no meaning")
        if body:
            lines += ["| key | value | default | meaning |\n|-|-|-|-|", *filter(None, map(body.get, section)), ""]
        faults += [f"{path}: {key} is no key" for key in section if key[0] != "_" and key not in body]
    faults += [f"{name} is in no section" for name, table in TABLES.items() if id(table) not in homes]
    if faults:
        raise ValueError("\n".join(faults))
    return "\n".join(lines)


if __name__ == "__main__":
    (HERE / "keys.md").write_text(page(), "utf-8")
