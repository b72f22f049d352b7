"""Checks in real child processes: crashes, a full queue and voices that hang."""

import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import pytest
from browsing import serving, upload
from made_up import SUGAR, result
from playwright.sync_api import expect
from school import Visitor
from speakers import saying

from dtwcheck.audio.decode import decode
from dtwcheck.display.plot import heatmap_png
from dtwcheck.errors import AudioError, DtwcheckError
from dtwcheck.synthesis import speak
from dtwcheck.webui import context
from dtwcheck.webui.app import create_app
from dtwcheck.webui.serving import workers
from dtwcheck.webui.serving.process_pool import Busy, JobCrashed, ProcessPool, packed
from dtwcheck.webui.serving.server import listen


def test_a_crash_costs_one_job_and_an_error_keeps_its_kind():
    with closing(ProcessPool(1, 0)) as pool:
        first = pool.run(os.getpid)
        with pytest.raises(AudioError, match="recording"):
            pool.run(partial(decode, b"not a recording"))
        with pytest.raises(RuntimeError, match="invalid literal"):
            pool.run(partial(int, "one"))
        assert pool.run(partial(os.write, 1, b"chatter\n")) == 8
        assert pool.run(os.getpid) == first != os.getpid()
        with pytest.raises(JobCrashed, match="nothing was saved"):
            pool.run(os.abort)
        assert pool.run(os.getpid) != first


def test_a_server_stopped_while_it_warms_says_nothing_and_starts_no_more(caplog):
    stopped = workers.Workers(shared=True)
    stopped.close()
    stopped.warm()
    assert not stopped.ready.is_set() and not caplog.text


def test_a_server_that_gets_no_threads_says_so_and_leaves_none(monkeypatch):
    start, before = threading.Thread.start, threading.active_count()

    def few(thread):
        if threading.active_count() > before + 3:
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", few)
    with pytest.raises(DtwcheckError, match="raise the limits"):
        listen(lambda *_: [], "127.0.0.1", 0, None)
    assert not [one for one in threading.enumerate() if one.name.startswith("CP Server")]


def test_past_the_queue_the_answer_is_busy_at_once(monkeypatch):
    started, may_end = threading.Event(), threading.Event()

    def held(pool, worker, job):
        started.set()
        return packed((may_end.wait(60), None))

    monkeypatch.setattr(ProcessPool, "_ask", held)
    pool = ProcessPool(1, 2)
    with ThreadPoolExecutor(5) as threads:
        asked = [threads.submit(pool.run, int) for _ in range(5)]
        while sum(one.done() for one in asked) < 2:
            time.sleep(0.01)
        may_end.set()
    assert sorted(isinstance(one.exception(), Busy) for one in asked) == [False] * 3 + [True] * 2
    assert pool.run(int)


def test_the_page_says_busy_and_tries_again(chromium, alone, monkeypatch):
    with serving(alone) as address:
        page = chromium.open(address + "/try")
        with monkeypatch.context() as patch:
            patch.setattr(alone.extensions["workers"]._checks, "_places", threading.Semaphore(0))
            answer = Visitor(alone).post("/api/check", text="ship", audio=saying("ship"))
            assert (answer.status_code, answer.headers["Retry-After"]) == (503, "2")
            upload(page, saying("sugar"))
            expect(page.locator(".dock .status")).to_contain_text("busy. Trying again")
        expect(page.locator(".painted")).to_have_text("sugar")


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_one_process_serves_on_past_a_hung_voice_and_its_own_death(home, monkeypatch):
    hanging, may_fail = threading.Event(), threading.Event()

    def hang(transcript, voice):
        hanging.set()
        may_fail.wait(200)
        raise voice.failure("gave no answer")

    ship = saying("ship")
    monkeypatch.setattr(workers, "usable_cores", lambda: 1)
    monkeypatch.setattr(speak, "_from_program", hang)
    with closing(create_app(shared=False)) as app, ThreadPoolExecutor(1) as threads:
        pool, check = app.extensions["workers"], partial(Visitor(app).post, "/api/check")
        assert pool.ready.wait(200)
        stuck = threads.submit(
            Visitor(app).do, "/api/check", text="ship", audio=ship, voice="espeak"
        )
        assert hanging.wait(200)
        assert check(text="ship", audio=ship).json["method"] == "combined"
        may_fail.set()
        assert stuck.result()["method"] == "gop" and "gave no answer" in stuck.result()["message"]

        with pytest.raises(JobCrashed):
            pool.run(os.abort)
        assert check(text="ship", audio=ship).json["status"] == "ok"
        assert pool.draw(result(SUGAR), "traffic") == heatmap_png(result(SUGAR), "traffic")


def test_a_request_that_keeps_its_turn_does_not_hold_up_the_others(alone, monkeypatch):
    monkeypatch.setattr(context, "_SECONDS_FOR_A_TURN", 0.01)
    with alone.app_context(), context.taking_turns(), ThreadPoolExecutor(1) as threads:
        assert threads.submit(alone.test_client().get, "/try").result(60).status_code == 200
    with alone.app_context(), pytest.raises(KeyError), context.taking_turns():
        raise KeyError
    assert not context._turn.locked()
