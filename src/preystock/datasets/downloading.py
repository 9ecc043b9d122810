"""Download one file, trying again after the faults that pass."""

import time
from datetime import UTC, datetime

from preystock.errors import InputError

_TIMEOUT_SECONDS = 60
_PAUSES = (1.0, 2.0, 4.0, 8.0)
_LONGEST_PAUSE = 300.0
_PASSING_STATUSES = (408, 425, 429, 500, 502, 503, 504)


class _Passing(Exception):
    """A fault that may be gone after a pause, which the server may have named."""

    def __init__(self, cause: str, remedy: str, pause: float = 0.0) -> None:
        self.cause, self.remedy, self.pause = cause, remedy, pause


def download(url: str, max_bytes: int, alternative: str) -> bytes:
    """Return the whole body. `alternative` ends the advice of an error, starting with "or"."""
    for tries, pause in enumerate((*_PAUSES, None), 1):
        try:
            return _try_once(url, max_bytes, alternative)
        except _Passing as fault:
            if fault.pause > _LONGEST_PAUSE:
                raise InputError(
                    f"{url}: {fault.cause}, and asks to wait {fault.pause / 60:.0f} minutes. "
                    f"Try then, {alternative}."
                ) from None
            if pause is None:
                raise InputError(
                    f"{url}: {fault.cause}, in {tries} tries. {fault.remedy}, {alternative}."
                ) from None
            time.sleep(max(pause, fault.pause))
    raise AssertionError("the last try returns or raises")


def _try_once(url: str, max_bytes: int, alternative: str) -> bytes:
    from http.client import HTTPException, IncompleteRead
    from ssl import SSLCertVerificationError
    from urllib.error import HTTPError
    from urllib.request import urlopen

    try:
        with urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            content = response.read(max_bytes + 1)
            if len(content) > max_bytes:
                raise InputError(f"{url}: is over the limit of {max_bytes:,} bytes.")
            # Reading a given number of bytes does not notice a connection that closes early.
            if response.length:
                raise IncompleteRead(content, response.length)
            return content
    except HTTPError as error:
        cause, pause = f"the server answered {error.code} {error.reason}", _retry_after(error)
        # GitHub also limits rates with a 403.
        if error.code in _PASSING_STATUSES or (error.code == 403 and pause):
            raise _Passing(cause, "Try later", pause) from None
        raise InputError(f"{url}: {cause}. Try later, {alternative}.") from None
    except IncompleteRead as error:
        cause = f"the download was cut short after {len(error.partial):,} bytes"
        raise _Passing(cause, "Check the network") from None
    except (OSError, HTTPException) as error:
        reason = getattr(error, "reason", error)
        if isinstance(reason, SSLCertVerificationError):
            raise InputError(
                f"{url}: cannot be downloaded ({reason}). Behind a proxy, set SSL_CERT_FILE to its "
                f"certificate, {alternative}."
            ) from None
        raise _Passing(f"cannot be downloaded ({reason})", "Check the network") from None


def _retry_after(answer: object) -> float:
    """The header gives either seconds or a date."""
    from email.utils import parsedate_to_datetime

    value = getattr(answer, "headers", {}).get("Retry-After", "").strip()
    try:
        if value.isdecimal():
            return float(value)
        date = parsedate_to_datetime(value)
        return (date.replace(tzinfo=date.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    except ValueError:
        return 0.0
