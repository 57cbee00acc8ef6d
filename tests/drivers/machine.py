"""A virtual machine with Debian's kernel, its USB-serial drivers, rsdump, and no network."""
import itertools
import json
import os
import re
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from harness import PATIENCE, RSDUMP
from lines import Text

KERNEL = Path(os.environ["RS_KERNEL_DIR"])
MODULES = ["usb-common", "usbcore", "xhci-hcd", "xhci-pci", "usbserial", "ftdi_sio", "ch341", "pl2303", "cdc-acm",
           "usbmon"]
INIT = f"""#!/bin/busybox sh
/bin/busybox --install -s /bin
mkdir -p /proc /sys /tmp
mount -t proc none /proc; mount -t sysfs none /sys; mount -t devtmpfs none /dev
mount -t debugfs none /sys/kernel/debug
for module in {" ".join(MODULES)}; do insmod /modules/$module.ko* || poweroff -f; done
exec </dev/ttyS0 >/dev/ttyS0 2>&1 5>/dev/ttyS1
stty raw -echo; stty raw -echo </dev/ttyS1
cd /tmp
echo booted
# Not `read`, which forgets the start of a line if a job ends while the rest is on its way.
while command=$(head -n 1); do eval "$command"; echo "[status $?]"; done
"""


def make_ramdisk(folder):
    root = folder / "root"
    programs = {"rsdump": RSDUMP, "dumpcap": shutil.which("dumpcap"), "busybox": shutil.which("busybox")}
    libraries = re.findall(r"(/\S+) \(0x", subprocess.check_output(["ldd", RSDUMP, programs["dumpcap"]], text=True))
    files = {f"bin/{name}": path for name, path in programs.items()} | {path[1:]: path for path in libraries}
    files |= {f"modules/{path.name}": path for path in KERNEL.rglob("*.ko*") if path.name.split(".")[0] in MODULES}
    for name, source in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, root / name)
    (root / "dev").mkdir()
    (root / "init").write_text(INIT)
    (root / "init").chmod(0o755)
    subprocess.run("find . | busybox cpio -o -H newc >../ramdisk", shell=True, cwd=root, check=True,
                   capture_output=True)
    return folder / "ramdisk"


class Machine:
    def __init__(self):
        self.folder = tempfile.TemporaryDirectory(prefix="rsdump-vm-")
        self.numbers = itertools.count()
        self.plugged = {}
        pairs = [socket.socketpair() for _ in range(3)]
        self.monitor, self.shell, self.second_line = (ours for ours, _ in pairs)
        fds = [theirs.fileno() for _, theirs in pairs]
        self.qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-nodefaults", "-nic", "none", "-display", "none", "-no-reboot", "-m", "512",
             "-kernel", next(KERNEL.glob("boot/vmlinuz*")), "-initrd", make_ramdisk(Path(self.folder.name)),
             "-append", "console=ttyS0 loglevel=1 panic=-1", "-device", "qemu-xhci",
             *(word for i, fd in enumerate(fds) for word in ("-chardev", f"socket,id=own{i},fd={fd}")),
             "-mon", "own0,mode=control", "-serial", "chardev:own1", "-serial", "chardev:own2"], pass_fds=fds)
        for _, theirs in pairs:
            theirs.close()
        self.answers, self.console = Text(self.monitor.fileno()), Text(self.shell.fileno())
        self.output = Text(self.second_line.fileno())
        try:
            self.order("qmp_capabilities")
            self.console.until("booted\n")
        except BaseException:
            self.close()
            raise

    def close(self):
        self.qemu.kill()
        self.qemu.wait()
        for one in (self.monitor, self.shell, self.second_line):
            one.close()
        self.folder.cleanup()

    def order(self, command, **arguments):
        """One command of QEMU's monitor."""
        self.monitor.sendall(json.dumps({"execute": command, "arguments": arguments}).encode())
        while "return" not in (answer := json.loads(self.answers.until("\n"))):
            assert "error" not in answer, answer

    def run(self, command, status=0):
        """One line in the machine's shell. Returns its output."""
        self.shell.sendall(command.encode() + b"\n")
        output = self.console.until("[status ").removesuffix("[status ")
        found = int(self.console.until("]\n")[:-2])
        assert status in (found, None), f"{command}: status {found}\n{output}"
        return output

    def wait_for(self, condition):
        self.run(f"until {condition}; do usleep 20000; done")

    def start(self, command):
        """Runs a program beside the shell. What it prints comes from `output`."""
        self.run(f"{command} </dev/null >&5 2>&5 & job=$!")

    def end(self, status=0, signal=None):
        """Waits for that program, and returns the rest of what it printed."""
        self.run(f"{f'kill -{signal} $job; ' if signal else ''}wait $job; echo \"[ended $?]\" >&5")
        output = self.output.until("[ended ").removesuffix("[ended ")
        found = int(self.output.until("]\n")[:-2])
        assert status in (found, None), f"status {found}\n{output}"
        return output

    def connect(self):
        """A new character device of QEMU's. Returns its name, and the socket at its other end."""
        name = f"wire{next(self.numbers)}"
        path = f"{self.folder.name}/{name}"
        with socket.create_server(path, family=socket.AF_UNIX) as server:
            server.settimeout(PATIENCE)
            address = {"type": "unix", "data": {"path": path}}
            self.order("chardev-add", id=name, backend={"type": "socket", "data": {"addr": address, "server": False}})
            return name, server.accept()[0]

    def plug(self, port, driver, **properties):
        self.plugged[port] = f"device{next(self.numbers)}"
        self.order("device_add", id=self.plugged[port], driver=driver, port=port, **properties)

    def unplug(self, port):
        """Pulls a device, and whatever is plugged into it."""
        for inner in sorted(self.plugged, reverse=True):
            if inner == port or inner.startswith(f"{port}."):
                self.order("device_del", id=self.plugged.pop(inner))
        self.wait_for(f"! ls -d /sys/bus/usb/devices/*-{port} >/dev/null 2>&1")
