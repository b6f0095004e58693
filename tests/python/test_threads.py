import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from kafbench import Filter
from numpy.testing import assert_array_equal


def test_the_calls_of_several_threads_take_turns(samples):
    X, y = (each[:200] for each in samples)
    shared, alone = Filter("krls-t"), Filter("krls-t")

    def work(_):
        shared.predict(X)
        shared.save(f"{threading.get_ident()}.model")
        return shared.process(X, y).tolist()

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(work, range(24)))
    assert sorted(answers) == sorted(alone.process(X, y).tolist() for _ in range(24))


def test_interpreted_code_outlives_the_thread_that_started_it(source, samples):
    X, y = (each[:20] for each in samples)
    plugin = str(source / "tests/interpreted/algorithms/lms.py:Lms")
    model = Filter(plugin)
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(model.process, X[:10], y[:10]).result()
    assert_array_equal(np.r_[first, model.process(X[10:], y[10:])], Filter(plugin).process(X, y))


LONG_CALL = """
    import os, signal, threading, time, numpy as np, kafbench
    X = np.random.default_rng(1).normal(size=(3_000_000, 2))
    y = X[:, 0].copy()
    model = kafbench.Filter("sw-krls", sigma=1, budget=300)
"""


def test_another_thread_runs_during_a_call_and_can_interrupt_it(python):
    code = """
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        model.process(X, y)
    except KeyboardInterrupt:
        print(0 < model.learned < len(X), abs(model.predict([0.5, 0]) - 0.5) < 0.1)
    """
    assert python(LONG_CALL + code) == "True True\n"


def test_the_interpreter_may_exit_during_a_call(python):
    code = """
    threading.Thread(target=model.process, args=(X, y), daemon=True).start()
    time.sleep(0.3)
    print("leaving")
    """
    assert [python(LONG_CALL + code) for _ in range(3)] == ["leaving\n"] * 3
