"""The one look of the apps, the reviewers' page and the report."""

from pathlib import Path

STYLE = "\n".join(
    file.read_text(encoding="utf-8") for file in sorted(Path(__file__).parent.glob("css/*.css"))
)
