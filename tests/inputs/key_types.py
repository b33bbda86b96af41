"""Makes inputs/keys.pyi from the tables that validate a model file. Run it after changing a table."""

import keyword
import subprocess
import sys
from pathlib import Path

from plita.inputs.model import ModelTable

STUB = Path(__file__).parents[2] / "inputs" / "keys.pyi"
HEAD = """# Made by tests/inputs/key_types.py from the tables that validate a model file. Do not edit.

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, Required, Self, TypeAlias, TypedDict

from numpy.typing import NDArray

Quantity: TypeAlias = float | str
Quantities: TypeAlias = Sequence[Quantity] | NDArray[Any]
Points: TypeAlias = Sequence[Quantities] | NDArray[Any]
"""
PLAIN = {"string": "str", "number": "float", "integer": "int", "boolean": "bool", "null": "None"}
ARRAYS = {"Quantity": "Quantities", "Quantities": "Points"}
RENAMED = {"ModelDesign": "Design", "Eurocode": "EurocodeSpectrum", "Snip": "SnipSpectrum"}
OWN_ARGUMENT = {"Material": "class", "Support": "name"}  # of the builder's method
GIVEN_IN_PARTS = ("Design", "SurfaceDesign")


class Stub:
    def __init__(self):
        self.tables = ModelTable.model_json_schema()["$defs"]
        self.loads = self.tables["CaseTable"]["properties"]["loads"]["items"]["discriminator"]["mapping"]

    def name(self, reference):
        table = reference.rpartition("/")[2]
        name = table.removesuffix("Table")
        return (
            name.removesuffix("Load") + "Load" if f"#/$defs/{table}" in self.loads.values() else RENAMED.get(name, name)
        )

    def type(self, schema):
        if "$ref" in schema:
            return self.name(schema["$ref"])
        if schema.get("discriminator", {}).get("mapping") == self.loads:
            return "Load"
        if forms := schema.get("anyOf") or schema.get("oneOf"):
            return " | ".join(dict.fromkeys(map(self.type, forms))).replace("float | str", "Quantity")
        if "enum" in schema or "const" in schema:
            return f"Literal[{', '.join(map(repr, schema.get('enum') or [schema['const']]))}]"
        if schema.get("type") == "array":
            item = self.type(schema.get("items") or schema["prefixItems"][0])
            return ARRAYS.get(item, f"Sequence[{item}]")
        if schema.get("type") == "object":
            item = schema.get("additionalProperties")
            return f"Mapping[str, {self.type(item if isinstance(item, dict) else {})}]"
        return PLAIN.get(schema.get("type"), "Any")

    def keys(self, reference):
        """Each key with its type, and whether it is required."""
        table, name = self.tables[reference.rpartition("/")[2]], self.name(reference)
        for key, schema in table["properties"].items():
            required = key in table.get("required", ()) and name not in GIVEN_IN_PARTS
            kind = "str | PathLike[str]" if key == "file" else self.type(schema).removesuffix(" | None")
            if key != OWN_ARGUMENT.get(name):
                yield key, kind if required else f"{kind} | None", required

    def typed_dict(self, table):
        name = self.name(table)
        keys = {key: f"Required[{kind}]" if required else kind for key, kind, required in self.keys(table)}
        if any(map(keyword.iskeyword, keys)):
            return f"{name} = TypedDict({name!r}, {{{', '.join(f'{k!r}: {v}' for k, v in keys.items())}}}, total=False)"
        return "\n    ".join([f"class {name}(TypedDict, total=False):", *(f"{k}: {v}" for k, v in keys.items())])

    def method(self, load, reference):
        keys = [f"{key}: {kind}{'' if needed else ' = None'}" for key, kind, needed in self.keys(reference)]
        return (
            f"    def add_{load}(self, *, {', '.join(key for key in keys if not key.startswith('type:'))}) -> Self: ..."
        )

    def text(self):
        parts = [
            HEAD + f"Rule: TypeAlias = {self.type(self.tables['CombineTable']['properties']['rule'])}",
            *(self.typed_dict(table) for table in self.tables if table != "CombineTable"),
            f"Load: TypeAlias = {' | '.join(dict.fromkeys(map(self.name, self.loads.values())))}",
            "class LoadCase:\n    def __init__(self, add: Callable[[Any], None]) -> None: ...",
            *(self.method(*load) for load in self.loads.items()),
        ]
        return "\n".join(parts)


if __name__ == "__main__":
    STUB.write_text(Stub().text(), "utf-8")
    subprocess.run([sys.executable, "-m", "ruff", "format", STUB], check=True)
