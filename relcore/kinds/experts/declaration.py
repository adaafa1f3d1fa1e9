"""The tables of an expert panel."""

from dataclasses import replace

from relcore.kinds.common.panel import PANEL
from relcore.tables.common import SETTINGS
from relcore.tables.schema import Kind

KIND = Kind("experts", "Experts", SETTINGS, tuple(replace(t, required=True) for t in PANEL))
