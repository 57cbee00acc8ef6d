"""Each folder includes only those below it. The linker cannot check this for types, macros and inline functions."""
import re
import unittest

from harness import SOURCE

LIBRARIES = {"capture", "dissectors", "analysis", "inject"}
MAY_USE = {
    "capture": set(),
    "dissectors": set(),
    "analysis": {"capture", "dissectors"},
    "inject": {"capture", "dissectors", "analysis"},
    "cli": LIBRARIES,
    "gui": LIBRARIES,
}


def included_folders(path):
    """The top folders of the project's headers that a file includes, found where the compiler would look."""
    for name in re.findall(r'(?m)^\s*#\s*include\s*["<](.+?)[">]', path.read_text()):
        for header in (path.parent / name, SOURCE / name):
            if header.is_file():
                yield header.resolve().relative_to(SOURCE.resolve()).parts[0]


class Includes(unittest.TestCase):
    def test_no_file_includes_a_folder_that_it_may_not_use(self):
        for folder, allowed in MAY_USE.items():
            with self.subTest(folder):
                uses = {(str(path.relative_to(SOURCE)), used)
                        for path in (SOURCE / folder).rglob("*.[ch]") for used in included_folders(path)}
                self.assertTrue(uses)
                self.assertEqual([(path, used) for path, used in uses if used not in {folder, *allowed}], [])


if __name__ == "__main__":
    unittest.main()
