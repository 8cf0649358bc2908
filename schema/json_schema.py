"""A table's model as JSON Schema for a TOML file, in draft 7, which is older than pydantic's own."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema
from pydantic_core.core_schema import BeforeValidatorFunctionSchema, NullableSchema

from quakespan.bridge.table import Table, both_ways, listed

Schema = dict[str, Any]

DEFINITIONS = "#/definitions/"
UNWANTED = ("title", "discriminator", "propertyNames")


class _ForToml(GenerateJsonSchema):
    def nullable_schema(self, schema: NullableSchema) -> Schema:
        """TOML has no null: such a key is left out."""
        return self.generate_inner(schema["schema"])

    def function_before_schema(self, schema: BeforeValidatorFunctionSchema) -> Schema:
        """One value may stand for a list or a pair."""
        many = super().function_before_schema(schema)
        if schema["function"]["function"] not in (listed, both_ways):
            return many
        return {"anyOf": [many["prefixItems"][0] if "prefixItems" in many else many["items"], many]}


def json_schema(model: type[Table], title: str) -> Schema:
    found = model.model_json_schema(ref_template=DEFINITIONS + "{model}", schema_generator=_ForToml)
    definitions = {name: _tidy(table) for name, table in sorted(found.pop("$defs", {}).items())}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": title,
        **_tidy(found),
        "definitions": definitions,
    }


def _tidy(schema: Schema) -> Schema:
    """In one order and one spelling, whichever Python and pydantic made it."""
    tidy: Schema = {}
    if len(parts := schema.get("allOf", ())) == 1:
        schema = {**schema, "allOf": None, **parts[0]}
    for word, value in schema.items():
        if word in UNWANTED or value is None or (word == "enum" and "const" in schema):
            continue
        if word == "properties":
            value = {key: _tidy(inner) for key, inner in value.items()}
        elif word in ("anyOf", "oneOf", "prefixItems"):
            value = [_tidy(inner) for inner in value]
        elif word in ("items", "additionalProperties") and isinstance(value, dict):
            value = _tidy(value)
        elif word == "description":
            value = " ".join(value.split())
        elif word in ("default", "minimum", "maximum"):
            value = _as_written(value)
        tidy["items" if word == "prefixItems" else word] = value
    for option in tidy.get("anyOf", ()):
        if option.get("type") == "array":
            option |= {word: tidy.pop(word) for word in ("maxItems", "minItems") if word in tidy}
    return dict(sorted(tidy.items()))


def _as_written(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_written(inner) for key, inner in sorted(value.items()) if inner is not None}
    if isinstance(value, list):
        return [_as_written(inner) for inner in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
