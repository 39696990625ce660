from config.database.embedded import EmbeddedPostgres, PostgresError
from config.serving.processes import Child
from config.serving.supervisor import Supervisor


class Listener:
    def fileno(self):
        return 0


def test_a_fault_of_the_database_is_told_once_and_so_is_its_end(settings, monkeypatch):
    settings.VISADA_EMBEDDED_DATABASE = True
    monkeypatch.setattr(Child, "start", lambda child: None)
    monkeypatch.setattr(Child, "is_alive", True)
    outcomes = [False, PostgresError("No answer."), PostgresError("No answer."), False, False, True]
    remaining = iter(outcomes)

    def revive(server):
        outcome = next(remaining)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    monkeypatch.setattr(EmbeddedPostgres, "revive", revive)
    told = []
    supervisor = Supervisor(Listener(), told.append)
    for _outcome in outcomes:
        supervisor.mend()

    assert told == ["No answer.", *["The embedded database had stopped. It is working again."] * 2]
