import pytest

from dtwcheck.worker import Worker, WorkerFailure

SCRIPT = """
import json, os, sys, time
for line in sys.stdin:
    do = json.loads(line)["do"]
    if do == "hang":
        time.sleep(60)
    if do == "crash":
        os._exit(3)
    reply = {"error": "no ink"} if do == "fail" else {"answer": os.getpid(), "last": do == "last"}
    print(json.dumps(reply), flush=True)
"""


@pytest.fixture
def worker(tmp_path):
    (tmp_path / "child.py").write_text(SCRIPT)
    worker = Worker(tmp_path / "child.py")
    yield worker
    worker.stop()


def ask(worker, do="answer", seconds=30):
    return worker.ask({"do": do}, seconds=seconds)


def test_one_process_serves_until_it_asks_to_be_replaced(worker):
    first = ask(worker)
    with pytest.raises(WorkerFailure, match="no ink"):
        ask(worker, "fail")
    assert ask(worker, "last") == first
    assert ask(worker) != first


@pytest.mark.parametrize(
    "do, seconds, cause", [("hang", 0.2, "no answer in 0.2 seconds"), ("crash", 30, "crashed")]
)
def test_starts_again_after_a_failure(worker, do, seconds, cause):
    first = ask(worker)
    with pytest.raises(WorkerFailure, match=cause):
        ask(worker, do, seconds)
    assert ask(worker) != first
