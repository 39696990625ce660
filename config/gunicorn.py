"""Settings of the web process: `gunicorn -c python:config.gunicorn`."""

wsgi_app = "config.wsgi:application"
preload_app = True
workers = 2
threads = 4
timeout = 120
loglevel = "warning"
control_socket_disable = True
