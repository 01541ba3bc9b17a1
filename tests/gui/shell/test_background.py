import threading

from lotwise.model import InputError
from lotwise_gui.background.runner import Runner, stop_all


def until_stopped(answer):
    def work(job):
        while not job.should_stop():
            threading.Event().wait(0.001)
        job.report(f"last word of {answer}")
        return answer

    return work


def test_a_newer_job_silences_the_one_before(qtbot):
    runner, heard = Runner(), []
    runner.start(until_stopped("old"), heard.append, heard.append)
    runner.start(until_stopped("new"), heard.append, heard.append)
    runner.stop()
    qtbot.waitUntil(lambda: not runner.busy)
    assert stop_all(5)
    qtbot.wait(1)
    assert heard == ["last word of new", "new"]


def test_work_runs_on_another_thread_and_answers_on_this_one(qtbot):
    runner, threads = Runner(), []
    runner.start(lambda job: threading.get_ident(), lambda worker: threads.extend((worker, threading.get_ident())))
    qtbot.waitUntil(lambda: not runner.busy)
    assert threads[0] != threads[1] == threading.get_ident()


def test_bad_input_is_handled_and_a_fault_is_also_reported(qtbot):
    runner, handled = Runner(), []

    def failing(error):
        def work(job):
            raise error

        return work

    with qtbot.captureExceptions() as reported:
        for error in (InputError("too late"), KeyError("fault")):
            runner.start(failing(error), print, on_error=handled.append)
            qtbot.waitUntil(lambda: not runner.busy)
    assert [type(error) for error in handled] == [InputError, KeyError]
    assert [kind for kind, _, _ in reported] == [KeyError]
