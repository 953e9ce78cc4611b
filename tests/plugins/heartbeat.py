"""Name the tests that are taking long, so that a quiet terminal is never a mystery."""

from threading import Event, Thread
from time import monotonic

PATIENCE = 45  # seconds between two reports, and before a test is named in one


class Heartbeat:
    def __init__(self, write_line):
        self.write_line = write_line
        self.started = {}
        self.over = Event()

    def pytest_runtest_logstart(self, nodeid):
        self.started[nodeid] = monotonic()

    def pytest_runtest_logfinish(self, nodeid):
        self.started.pop(nodeid, None)

    def pytest_sessionfinish(self):
        self.over.set()

    def beat(self):
        while not self.over.wait(PATIENCE):
            self.report()

    def report(self):
        for name, start in self.started.copy().items():
            if (seconds := monotonic() - start) >= PATIENCE:
                self.write_line(f"Still running, after {seconds:.0f} s: {name.split('@')[0]}")


def pytest_sessionstart(session):
    plugins = session.config.pluginmanager
    terminal = plugins.get_plugin("terminalreporter")
    if terminal and not hasattr(session.config, "workerinput"):
        heartbeat = Heartbeat(lambda line: terminal.write(f"\n{line}\n", flush=True))
        plugins.register(heartbeat)
        Thread(target=heartbeat.beat, daemon=True).start()
