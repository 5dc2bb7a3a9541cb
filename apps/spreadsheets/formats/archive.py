"""The zip archive around xlsx, ods and docx files, opened only if it unpacks to a bounded size."""

import io
import zipfile
import zlib

from apps.engine.errors import InputError
from apps.engine.language import Figure
from apps.engine.recipes import phrase
from apps.spreadsheets import limits
from apps.spreadsheets.formats.sheet import FILE, damaged

ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError, OverflowError)
DIRECTORY_ENTRY = b"PK\x01\x02"


class Archive:
    def __init__(self, data: bytes) -> None:
        if data.count(DIRECTORY_ENTRY) > limits.MAX_ARCHIVE_PARTS:
            raise InputError(
                FILE,
                phrase(
                    "The file has more than %(max_archive_parts)s parts, which is the limit.",
                    max_archive_parts=Figure(f"{limits.MAX_ARCHIVE_PARTS:,}"),
                ),
            )
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except ZIP_FAULTS:
            raise damaged("file") from None
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        if sum(part.file_size for part in self._zip.infolist()) > limits.MAX_UNPACKED_BYTES:
            megabytes = limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
            raise InputError(
                FILE, phrase("The file unpacks to more than the limit of %(megabytes)s MB.", megabytes=megabytes)
            )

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
