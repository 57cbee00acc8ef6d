"""debian/control promises every Linux architecture, and their terminal interfaces differ."""
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import PATIENCE, SOURCE

HEADERS = Path("/usr/powerpc64le-linux-gnu/include")


class Architectures(unittest.TestCase):
    @unittest.skipUnless(shutil.which("clang") and HEADERS.is_dir(), "clang or PowerPC's headers are not installed")
    def test_the_ports_compile_for_powerpc_which_has_no_termios2(self):
        glib = subprocess.check_output(["pkgconf", "--cflags-only-I", "gio-2.0"], text=True).split()
        sources = [SOURCE / "capture/tty.c", *SOURCE.glob("capture/port*.c")]
        command = ["clang", "--target=powerpc64le-linux-gnu", "-nostdlibinc", "-isystem", HEADERS, "-I", SOURCE, *glib,
                   "-D_GNU_SOURCE", "-Werror=implicit-function-declaration", "-fsyntax-only", *sources]
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stderr)


if __name__ == "__main__":
    unittest.main()
