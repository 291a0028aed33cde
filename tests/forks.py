"""Runs a job in a process of its own, which may ask the tests' process to call a function."""

import multiprocessing
import sys
import traceback

CAN_BRANCH = sys.platform == "linux"  # On macOS a fork is unsafe once the system's BLAS has run.
_line_to_the_tests = None


def ask(function, *arguments):
    """From within a job, call a function in the tests' process."""
    _line_to_the_tests.send((function, arguments))
    return _unpacked(*_line_to_the_tests.recv())


def _outcome(function, *arguments):
    try:
        return function(*arguments), None
    except (Exception, SystemExit):
        return None, traceback.format_exc(limit=-4)


def _unpacked(result, failure):
    if failure:
        raise AssertionError(failure)
    return result


def _work(job, line):
    global _line_to_the_tests
    _line_to_the_tests = _line_to_the_tests or line  # A branch uses its waiting parent's line.
    line.send((None, _outcome(job)))


def _in_process(context, job):
    ours, theirs = context.Pipe()
    process = context.Process(target=_work, args=(job, theirs))
    process.start()
    theirs.close()  # So that the job's death ends our wait.
    try:
        while True:
            function, message = ours.recv()
            if function is None:
                return _unpacked(*message)
            ours.send(_outcome(function, *message))
    finally:
        process.kill()
        process.join()
        ours.close()


def apart(job):
    """The result of a job that starts afresh. A fork server, where it is safe, saves the start."""
    context = multiprocessing.get_context("forkserver" if CAN_BRANCH else "spawn")
    if CAN_BRANCH:
        context.set_forkserver_preload(["tests.warm_start"])
    return _in_process(context, job)


def branch(job):
    """From within a job, the result of another that starts from a copy of its present state."""
    return _in_process(multiprocessing.get_context("fork"), job)
