"""A user's subclass that replaces ``decode_to_code`` must get its own answers from the array methods too."""

from __future__ import annotations

from inspect import currentframe
from traceback import walk_stack

from ..support.identity import is_our_class


def replaces_decoding(decoder: object) -> bool:
    """Tell whether a user gave one of our decoders a ``decode_to_code``, and no ``decode_array`` with it."""
    users = [vars(decoder)]
    for kind in type(decoder).__mro__:
        if not is_our_class(kind):
            users.append(vars(kind))  # type: ignore[arg-type]
        elif "decode_to_code" in vars(kind):
            return any("decode_to_code" in names and "decode_array" not in names for names in users)
    return False


def must_ask_each_word(decoder: object) -> bool:
    """
    Tell whether this call of ``decode_array`` has to go through ``decode_to_code``.

    It must not if that method is the caller: it may well get its first answer from a batch of one.
    """
    return replaces_decoding(decoder) and not any(
        frame.f_code.co_name == "decode_to_code"
        and any(value is decoder for value in frame.f_locals.values())
        for frame, _ in walk_stack(currentframe())
    )
