"""JSON Schemas of the model file and the section file, made from the tables that read them."""

from typing import Any

from pydantic import BaseModel, Field, create_model
from pydantic.json_schema import GenerateJsonSchema

from plita.exchange.lira.project import LiraTable
from plita.inputs.model import ModelTable
from plita.inputs.section import SectionFile
from plita.templates import KINDS, module_of


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and a key's name needs no title."""

    ignored_warning_kinds = {"skipped-choice", "non-serializable-default"}

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> dict[str, Any]:
        plain = isinstance(schema.get("default"), str | int | float)
        return super().default_schema(schema) if plain else self.generate_inner(schema["schema"])

    def tuple_schema(self, schema: Any) -> dict[str, Any]:
        """In the form of draft 7, the last that TOML editors know. The items of our tuples are alike."""
        found = super().tuple_schema(schema)
        if items := found.pop("prefixItems", None):
            found["items"] = items[0]
        return found


def _schema(table: type[BaseModel], title: str) -> dict[str, Any]:
    schema = table.model_json_schema(schema_generator=_ForToml)
    return {"$schema": "http://json-schema.org/draft-07/schema#", **schema, "title": title}


def section_schema() -> dict[str, Any]:
    return _schema(SectionFile, "Plita section file")


def model_schema() -> dict[str, Any]:
    """A file with a template or a LIRA task gives only what it adds, so it is not told of missing keys."""
    starts = {kind: module_of(kind).Parameters for kind in KINDS} | {"lira": LiraTable}
    keys: dict[str, Any] = {kind.replace("-", "_"): (table, Field(None, alias=kind)) for kind, table in starts.items()}
    schema = _schema(create_model("Model", __base__=ModelTable, **keys), "Plita model")
    needs = {"required": ["materials", "surfaces"]}
    for name in ("ModelDesignTable", "SurfaceTable", "BeamTable"):
        del schema["$defs"][name]["required"]
    return schema | {"anyOf": [needs, *({"required": [kind]} for kind in starts)]}
