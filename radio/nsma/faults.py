"""Why a pattern file is refused."""

from enum import Enum, auto


class Fault(Enum):
    TOO_LARGE = auto()
    NOT_NSMA = auto()
    UNFINISHED = auto()
    MISSING_FIELD = auto()
    BAD_FIELD = auto()
    BAD_POINT = auto()
    OTHER_BAND = auto()
    NO_CUT = auto()
    PARTIAL_CUT = auto()
    NO_PEAK = auto()
    DAMAGED = auto()


class NsmaError(ValueError):
    def __init__(self, fault: Fault, line: int = 0, key: str = "") -> None:
        super().__init__(f"{fault.name.lower()} {key} at line {line}" if line else fault.name)
        self.fault, self.line, self.key = fault, line, key
