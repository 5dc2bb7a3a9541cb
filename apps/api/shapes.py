"""What the shapes of requests and answers are made of. Each shape also describes itself in the OpenAPI schema."""

from collections.abc import Callable
from typing import Any, get_type_hints

from drf_spectacular.plumbing import resolve_type_hint
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from apps.engine.errors import InputError
from apps.engine.fields import quote, read_flag, read_id, read_text

Data = dict[str, Any]
# A term's code or label, a weight or a ratio: text, for which a number may stand.
Code = str | float


class Shape(serializers.Serializer):
    """An answer that is drawn from an object."""


class Document(Shape):
    """JSON that another layer writes or checks. Its fields only describe it."""

    def to_representation(self, instance: Any) -> Any:
        return instance

    def to_internal_value(self, data: Any) -> Any:
        return data


class Typed(Document):
    """A document whose fields are those of a TypedDict, so that it is defined once. A subclass may declare more."""

    shape: Any

    def get_fields(self) -> dict[str, serializers.Field]:
        required = self.shape.__required_keys__
        typed = {name: Json(hint, required=name in required) for name, hint in get_type_hints(self.shape).items()}
        return typed | super().get_fields()


class Body(Shape):
    """A request that refuses unknown fields, since ignoring a misspelt one would drop what the client meant."""

    def to_internal_value(self, data: Any) -> Data:
        if not isinstance(data, dict):
            raise ValidationError({"non_field_errors": [f"Expected an object, but found {quote(data)}."]})
        for name in data:
            if name not in self.fields:
                known = f"The fields are: {', '.join(self.fields)}." if self.fields else "This call takes none."
                is_answered = self.parent is None and name in self.context.get("answered", ())
                raise ValidationError(
                    {name: [f"This field is {'read-only here' if is_answered else 'not known'}. {known}"]}
                )
        return super().to_internal_value(data)


class Json(serializers.Field):
    """A value that a type hint describes, and that passes through as it is: the service checks it."""

    def __init__(self, hint: Any = Any, **options: Any) -> None:
        super().__init__(**options)
        self.hint = hint

    def json_schema(self) -> Data:
        return resolve_type_hint(self.hint)

    def to_representation(self, value: Any) -> Any:
        return value

    def to_internal_value(self, data: Any) -> Any:
        return data


class Text(serializers.CharField):
    def __init__(self, *, required: bool = False, **options: Any) -> None:
        super().__init__(**{"allow_blank": not required, "required": required, **options})

    def to_internal_value(self, data: Any) -> str:
        return _read(read_text, data)


class Key(serializers.CharField):
    """The id of a failure mode or a member."""

    def to_internal_value(self, data: Any) -> str:
        return _read(read_id, data)


class OneOf(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        try:
            return super().to_internal_value(data)
        except ValidationError:
            choices = ", ".join(map(str, self.choices))
            raise ValidationError(f"{quote(data)} is not a choice. Choose from: {choices}.") from None


class Flag(serializers.BooleanField):
    def to_internal_value(self, data: Any) -> bool:
        return _read(read_flag, data)


def _read(reader: Callable[[Any, str], Any], value: Any) -> Any:
    try:
        return reader(value, "")
    except InputError as error:
        raise ValidationError(error.message) from None
