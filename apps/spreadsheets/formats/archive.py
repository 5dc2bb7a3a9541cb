"""The zip archive around xlsx, ods and docx files, opened only if it unpacks to a bounded size."""

import io
import zipfile
import zlib

from apps.engine.errors import InputError
from apps.spreadsheets import limits
from apps.spreadsheets.formats.sheet import damaged

ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError, OverflowError)
DIRECTORY_ENTRY = b"PK\x01\x02"


class Archive:
    def __init__(self, data: bytes) -> None:
        if data.count(DIRECTORY_ENTRY) > limits.MAX_ARCHIVE_PARTS:
            raise InputError("file", f"The file has more than {limits.MAX_ARCHIVE_PARTS:,} parts, which is the limit.")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except ZIP_FAULTS:
            raise damaged("file") from None
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        if sum(part.file_size for part in self._zip.infolist()) > limits.MAX_UNPACKED_BYTES:
            megabytes = limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
            raise InputError("file", f"The file unpacks to more than the limit of {megabytes} MB.")

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str) -> bytes:
        try:
            part = self._parts[name.lower()]
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise damaged("file")
            with self._zip.open(part) as stream:
                # Asking for a size keeps a part that lies about its own from being inflated whole.
                return stream.read(part.file_size + 1)
        except ZIP_FAULTS:
            raise damaged("file") from None
