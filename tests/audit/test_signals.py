"""SIGTERM and SIGHUP end a run as Ctrl-C does."""

import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from exactcheck.audit import signals
from exactcheck.audit.signals import STOP_SIGNALS, Terminated, stop_on_signals


def handlers():
    return [signal.getsignal(number) for number in STOP_SIGNALS]


@pytest.fixture(autouse=True)
def default_handlers():
    before = {number: signal.signal(number, signal.SIG_DFL) for number in STOP_SIGNALS}
    yield
    for number, handler in before.items():
        signal.signal(number, handler)


@pytest.mark.parametrize("first", STOP_SIGNALS)
def test_further_signals_do_not_break_the_clean_up(first):
    before, cleaned = handlers(), False
    with pytest.raises((KeyboardInterrupt, Terminated)) as raised, stop_on_signals(), stop_on_signals():
        try:
            signal.raise_signal(first)
        finally:
            for number in STOP_SIGNALS:
                signal.raise_signal(number)
            cleaned = True
    assert (cleaned, handlers()) == (True, before)
    assert raised.type is KeyboardInterrupt if first == signal.SIGINT else raised.value.code == 128 + first


def test_a_clean_up_that_hangs_can_be_stopped(monkeypatch):
    monkeypatch.setattr(signals, "CLEAN_UP_SECONDS", 0)
    with pytest.raises(KeyboardInterrupt), stop_on_signals():
        try:
            signal.raise_signal(signal.SIGTERM)
        finally:
            signal.raise_signal(signal.SIGINT)


def test_the_callers_own_choices_stand():
    received = []
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda number, _: received.append(number))
    with stop_on_signals():
        signal.raise_signal(signal.SIGHUP)
        signal.raise_signal(signal.SIGTERM)
    assert (received, signal.getsignal(signal.SIGHUP)) == ([signal.SIGTERM], signal.SIG_IGN)


def test_another_thread_changes_nothing():
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(stop_on_signals()(handlers)).result() == handlers()
