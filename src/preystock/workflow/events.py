"""Tell `preystock run` what Snakemake is doing, in marked lines among its error output."""

import json
import os
import threading
from typing import Any

MARK = "\x1epreystock:"
VARIABLE = "PREYSTOCK_EVENTS"
LISTENING = threading.Event()
_one_at_a_time = threading.Lock()


def send(event: str, **fields: Any) -> None:
    """Write one event, if the process that started this one listens."""
    if LISTENING.is_set():
        line = f"{MARK}{json.dumps({'event': event, **fields})}\n".encode()
        with _one_at_a_time:
            while line:
                line = line[os.write(2, line) :]
