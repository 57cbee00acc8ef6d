"""The captures of the accuracy test: which cause is played in which protocol, and how each is given to rsdump."""
import random
from dataclasses import dataclass
from typing import Callable, Iterator, Optional

import faults
from invented import INVENTED
from line import TX, CannotOccur, Line
from makers import KNOWN
from mistakes import MISTAKES, Mistake, commit

ATTEMPTS = 20  # to draw a form that can occur; after so many the protocol is taken to have none
HEALTHY, TWO_FAULTS = "healthy", "two-faults"


def code(function: Callable[..., object]) -> str:
    return function.__name__.replace("_", "-")


def committing(mistake: Mistake) -> Callable[[Line], None]:
    return lambda line: commit(line, mistake)


# Where both modules have a cause, the function in `faults` adds forms to the mistake.
FAULTS = {code(mistake): committing(mistake) for mistake in MISTAKES} | {code(play): play for play in [
    faults.manual_misprint, faults.flow_control, faults.wrong_line_format, faults.wrong_baud, faults.inverted_signal,
    faults.stray_bytes, faults.out_of_step, faults.byte_gaps, faults.second_controller, faults.wrong_register,
    faults.swapped_lines, faults.loopback, faults.wrong_protocol, faults.wrong_address, faults.broadcast,
    faults.standby, faults.booting, faults.too_fast, faults.bad_value, faults.unsupported, faults.not_applied,
    faults.line_noise, faults.silent_display, faults.silent_controller]}
NEED_NO_PROTOCOL = ["silent-display", "loopback", "hex-as-text", "text-encoding", "line-ending", "wrong-line-format",
                    "wrong-checksum"]
SHOWN_BY_SILENCE = ["silent-display", "broadcast"]


@dataclass
class Trial:
    name: str
    line: Line
    causes: list[str]  # any of them is a right first cause; a healthy line has none
    capture: bytes
    options: list[str]


def play(cause: str, line: Line) -> list[str]:
    if cause == HEALTHY:
        faults.healthy(line)
        return []
    if cause == TWO_FAULTS:
        pair = sorted(line.rng.sample(MISTAKES, 2), key=MISTAKES.index)
        commit(line, *pair)
        return [code(mistake) for mistake in pair]
    FAULTS[cause](line)
    return [cause]


def present(name: str, line: Line, causes: list[str], tells_protocol: bool) -> Trial:
    options = ["-p", line.protocol.name] if line.protocol.known and (tells_protocol or line.needs_protocol) else []
    if not line.short:
        return Trial(name + ".pcap", line, causes, line.pcap(), options)
    requests = [event for event in line.events if event[1] == TX]
    one_sided = requests == line.events
    if not causes and line.rng.random() < 0.4:
        line.events = requests[:2]
    elif causes and one_sided and (causes[0] in SHOWN_BY_SILENCE or line.rng.random() < 0.5):
        options.append("--no-reply")
    return Trial(name + ".log", line, causes, line.log(shows_silence=bool(causes) and not one_sided), options)


def trial(seed: str, cause: str, protocol: str, number: int) -> Optional[Trial]:
    """The same arguments always give the same trial. None where the cause cannot occur in the protocol."""
    name = f"{cause}_{protocol}_{number}"
    rng = random.Random(f"{seed} {name}")
    tells_protocol = rng.random() < 0.5
    for _ in range(ATTEMPTS):
        short = rng.random() < 0.45
        line = Line(KNOWN[protocol] if protocol in KNOWN else INVENTED[protocol](rng), rng,
                    rng.choice([1, 1, 1, 2, 5, 17, 42]), pieces=not short and rng.random() < 0.6, short=short)
        try:
            return present(name, line, play(cause, line), tells_protocol)
        except CannotOccur:
            pass
    return None


def trials(seed: str, rounds: int, only: str = "") -> Iterator[Trial]:
    """A round has one trial of each cause in each known protocol, and more of the kinds that vary more."""
    plan = [(cause, protocol, 1) for cause in FAULTS for protocol in KNOWN]
    plan += [(cause, protocol, share) for cause, share in [(TWO_FAULTS, 2), (HEALTHY, 4)] for protocol in KNOWN]
    for protocol, share in [("unknown-binary", 5), ("unknown-text", 4), ("unknown-hex", 1)]:
        plan += [(cause, protocol, share) for cause in NEED_NO_PROTOCOL] + [(HEALTHY, protocol, 5 * share)]
    for cause, protocol, share in plan:
        if only in ("", cause):
            yield from filter(None, (trial(seed, cause, protocol, number) for number in range(share * rounds)))
