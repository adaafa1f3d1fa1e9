"""python -m benchmarks [peers] [scale] [opening] [browser]"""

import importlib
import sys

for name in sys.argv[1:] or ("peers", "scale", "opening", "browser"):
    importlib.import_module(f"benchmarks.{name}").main()
