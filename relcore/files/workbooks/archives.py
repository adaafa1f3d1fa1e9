"""Zip archives and the XML in them, within the limits."""

import codecs
import io
import re
import zipfile

from relcore.files import too_large
from relcore.tables import limits


def open_archive(content: bytes, name: str) -> zipfile.ZipFile:
    """A zip archive that is safe to unpack: no member can grow past the size that it declares."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise too_large(name, f"{limits.UNPACKED_BYTES // 10**6} MB unpacked")
    usual = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED
    if any(member.compress_type not in usual for member in archive.infolist()):
        raise zipfile.BadZipFile("unusual compression")
    return archive


def xml_of(archive: zipfile.ZipFile, member: str) -> bytes:
    """A member as UTF-8 text that declares no entities."""
    with archive.open(member) as file:
        content = file.read(archive.getinfo(member).file_size)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = re.sub(r"^<\?xml[^>]*>", "", content.decode("utf-16")).encode()
    if b"<!DOCTYPE" in content or b"\0" in content:
        raise zipfile.BadZipFile("not the XML that spreadsheets write")
    return content
