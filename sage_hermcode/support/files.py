"""Write a file so that a crash leaves either the old one or the new one."""

from __future__ import annotations

import os
import shutil
import uuid
from pathlib import Path


def replace_file(path: Path, content: bytes) -> None:
    """Write a draft beside ``path``, and put it in place in a single step. The permissions stay."""
    draft = path.with_name(f".hermcode-{uuid.uuid4().hex}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
