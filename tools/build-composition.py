#!/usr/bin/env python3
"""Writes core/Printing/Text/composition.txt from Python's copy of the Unicode Character Database."""
import pathlib
import sys
import unicodedata

lines = [
    f"# Unicode {unicodedata.unidata_version}. Made by tools/build-composition.py; see NOTICE.md.",
    "# In hex: a character, then ^ and its combining class, = and the pair that composes to it, or > and what it always becomes.",
]
for code in range(sys.maxunicode + 1):
    character = chr(code)
    if rank := unicodedata.combining(character):
        lines.append(f"{code:X} ^ {rank:X}")
    parts = unicodedata.decomposition(character)
    if parts and not parts.startswith("<"):
        sign = "=" if unicodedata.is_normalized("NFC", character) else ">"
        lines.append(f"{code:X} {sign} {parts}")
target = pathlib.Path(__file__).parent.parent / "core/Printing/Text/composition.txt"
target.write_text("\n".join(lines) + "\n", encoding="ascii", newline="\n")
