"""Prints this Python's program and shared library, or fails and prints what it lacks of the named modules."""

import importlib.util
import os
import sys
import sysconfig


def main() -> int:
    if sys.hexversion < 0x030A0000:
        print("is older than 3.10")
        return 1
    missing = [name for name in sys.argv[1:] if importlib.util.find_spec(name) is None]
    if missing:
        print("lacks " + ", ".join(missing))
        return 1
    version = sysconfig.get_config_var("LDVERSION")
    folders = [sysconfig.get_config_var("LIBDIR") or "", os.path.join(sys.base_prefix, "lib")]
    libraries = [os.path.join(folder, f"libpython{version}.so.1.0") for folder in folders]
    print(sys.executable)
    print(next(filter(os.path.exists, libraries), libraries[0]))
    return 0


if __name__ == "__main__":
    sys.exit(main())
