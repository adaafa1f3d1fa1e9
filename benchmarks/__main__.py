"""python -m benchmarks [peers] [scale] [browser]"""

import importlib
import sys

for name in sys.argv[1:] or ("peers", "scale", "browser"):
    importlib.import_module(f"benchmarks.{name}").main()
