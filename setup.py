"""Compiles the bundled table when the package is built, so that the first lookup need not."""

import subprocess
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

COMPILE = """
import sys, types
sys.modules["integrary"] = package = types.ModuleType("integrary")
package.__path__ = [sys.argv[1]]
from integrary.tablebuild.index import bundled_cache
if sys.argv[2] == "editable":
    bundled_cache.compile_for_checkout()
else:
    bundled_cache.compile_table(bundled_cache.SHIPPED)
"""


class BuildWithTable(build_py):
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            folder, mode = Path(__file__).parent, "editable"
        else:
            folder, mode = Path(self.build_lib, "integrary"), "wheel"
        subprocess.run([sys.executable, "-B", "-c", COMPILE, folder.resolve(), mode], check=True)


setup(cmdclass={"build_py": BuildWithTable})
