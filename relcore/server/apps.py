"""Voila, set up to serve the apps and nothing else."""

import ipaddress
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import urlencode

import jinja2
from jupyter_server.utils import url_path_join
from markupsafe import Markup
from tornado.ioloop import IOLoop
from traitlets.config import Config
from voila.app import Voila

from relcore.examples import bundled
from relcore.server import extension
from relcore.server.front import FrontPage
from relcore.server.kernels import VisitorKernels

_CLOSED_ROUTES = "/voila/api/contents", "/voila/tree"
_REDIRECT = Markup('<meta http-equiv="refresh" content="0;url={0}"><a href="{0}">Open relcore</a>')


class Apps(Voila):
    """Voila with a front page in place of its listings of files."""

    def __init__(self, **options: Any) -> None:
        self._given = Config()
        self._given.merge(options.get("config", Config()))
        super().__init__(**options)

    def load_config_file(self, *names: Any, **options: Any) -> None:
        """A voila.json may add settings, but not change those of relcore or the command line."""
        super().load_config_file(*names, **options)
        self.update_config(self._given)
        self.update_config(self.cli_config)

    def init_handlers(self) -> list[Any]:
        front = url_path_join(self.server_url, r"(?:voila/render/index\.ipynb)?")
        handlers: list[Any] = [(front, FrontPage), extension.route(self.server_url)]
        for pattern, *rest in super().init_handlers():
            if pattern in ("/login", "/logout"):  # Voila leaves these outside the base URL
                handlers.append((url_path_join(self.server_url, pattern), *rest))
            elif pattern != self.server_url and not any(map(pattern.count, _CLOSED_ROUTES)):
                handlers.append((pattern, *rest))
        return handlers

    def listen(self) -> None:
        if isinstance(self.kernel_manager, VisitorKernels):
            IOLoop.current().add_callback(self.kernel_manager.warm_up)
        super().listen()

    def launch_browser(self) -> None:
        """Voila's own doubles the base URL. A private file keeps the token off the process list."""
        token = self.identity_provider.token
        query = f"?{urlencode({'token': token})}" if token else ""
        file = Path(self.connection_dir, "open.html")
        file.write_text(_REDIRECT.format(self.connection_url + query), encoding="utf-8")
        try:
            browser = webbrowser.get(self.browser or None)
        except webbrowser.Error as error:
            self.log.warning("No web browser found: %s.", error)
        else:
            address = file.as_uri() if token else self.connection_url
            threading.Thread(target=browser.open, args=(address, self.webbrowser_open_new)).start()


class _Compiled(jinja2.BytecodeCache):
    """Compiling Voila's templates anew for every page would be most of the server's work."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        bucket.bytecode_from_string(self._code.get(bucket.key, b""))

    def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


class _CachingLoader(jinja2.BaseLoader):
    """Holds no template: a loader is the only way to reach the environment of Voila's exporter."""

    compiled = _Compiled()

    def get_source(self, environment: jinja2.Environment, template: str) -> NoReturn:
        environment.bytecode_cache = self.compiled
        raise jinja2.TemplateNotFound(template)


def launch(host: str, port: int | None, browser: bool, visitors: int, more: Sequence[str]) -> None:
    """Serve until interrupted."""
    config = Config()
    config.Voila.ip, config.Voila.open_browser = host, browser
    if port is not None:
        config.Voila.port, config.Voila.port_retries = port, 0
    # On loopback, a request under any other host name is some web page's attempt to get in.
    config.Voila.tornado_settings = {"allow_remote_access": not _is_loopback(host)}
    config.VoilaConfiguration = Config(
        template="relcore",
        allow_template_override="NO",
        allow_theme_override="NO",
        file_allowlist=[],
        extension_denylist=["jupyterlab-plotly"],
        multi_kernel_manager_class=VisitorKernels,
        page_config_hook=extension.with_addresses,
    )
    config.VoilaExporter.extra_loaders = [_CachingLoader()]
    config.PasswordIdentityProvider.allow_password_change = False
    config.VisitorKernels.max_visitors = visitors
    # For pages that vanish without ending their kernel. One that is still connected keeps it.
    config.MappingKernelManager = Config(
        cull_idle_timeout=120, cull_interval=15, cull_connected=False
    )
    Apps.launch_instance([str(bundled("notebooks")), *more], config=config)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
