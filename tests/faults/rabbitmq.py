"""A RabbitMQ node that shares no port, file or name server with any other."""

import os
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil

from tests.installation import kill_family
from tests.services import accepts_connections, free_port, wait_until

PROGRAMS = Path("/usr/lib/rabbitmq/bin")
CONSUMER_TIMEOUT_S = 2


class RabbitMQ:
    def __init__(self, folder):
        self.folder = folder
        self.port = free_port()
        self.name_server_port = free_port()
        self.url = f"amqp://guest:guest@127.0.0.1:{self.port}//"
        on_loopback = "-kernel inet_dist_use_interface {127,0,0,1} +S 1 +sbwt none"
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "LANG": "C.UTF-8",
            "ERL_EPMD_ADDRESS": "127.0.0.1",
            "ERL_EPMD_PORT": str(self.name_server_port),
            "RABBITMQ_NODENAME": f"visada-test-{self.port}@localhost",
            "RABBITMQ_DIST_PORT": str(free_port()),
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": on_loopback,
            "RABBITMQ_CTL_ERL_ARGS": on_loopback,
            "RABBITMQ_CONF_ENV_FILE": str(folder / "none"),
            "RABBITMQ_CONFIG_FILE": str(folder / "rabbitmq.conf"),
            "RABBITMQ_ADVANCED_CONFIG_FILE": str(folder / "advanced.config"),
            "RABBITMQ_ENABLED_PLUGINS_FILE": str(folder / "plugins"),
            "RABBITMQ_MNESIA_BASE": str(folder / "data"),
            "RABBITMQ_LOGS": str(folder / "rabbitmq.log"),
            "RABBITMQ_LOG_BASE": str(folder),
        }

    def is_installed(self):
        return (PROGRAMS / "rabbitmq-server").exists()

    @contextmanager
    def running(self):
        (self.folder / "rabbitmq.conf").write_text(
            f"listeners.tcp.1 = 127.0.0.1:{self.port}\n"
            f"consumer_timeout = {CONSUMER_TIMEOUT_S * 1000}\n"
        )
        (self.folder / "advanced.config").write_text("[{rabbit, [{channel_tick_interval, 500}]}].")
        programs = {"epmd": self.name_server_port, PROGRAMS / "rabbitmq-server": self.port}
        with ExitStack() as started:
            for program, port in programs.items():
                process = psutil.Popen([program], env=self.environment, stdout=subprocess.DEVNULL)
                started.callback(process.wait)
                started.callback(kill_family, process)
                wait_until(lambda port=port: accepts_connections(port), program, timeout_s=240)
            yield

    def has_logged(self, text):
        return text in (self.folder / "rabbitmq.log").read_text()

    def set_memory_limit(self, fraction):
        """At 0 it raises the alarm under which the node reads nothing from publishers."""
        command = [PROGRAMS / "rabbitmqctl", "set_vm_memory_high_watermark", str(fraction)]
        subprocess.run(command, env=self.environment, check=True, capture_output=True)
