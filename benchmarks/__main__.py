"""python -m benchmarks [peers] [scale] [workbook] [opening] [browser]"""

import importlib
import sys

for name in sys.argv[1:] or ("peers", "scale", "workbook", "opening", "browser"):
    importlib.import_module(f"benchmarks.{name}").main()
