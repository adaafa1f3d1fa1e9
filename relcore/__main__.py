"""``python -m relcore``."""

from relcore.cli import main

raise SystemExit(main())
