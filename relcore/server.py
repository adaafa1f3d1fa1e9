"""Voila, set up to serve the apps and nothing else."""

import ipaddress
from collections.abc import Sequence
from typing import Any

from tornado import web
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.treehandler import TornadoVoilaTreeHandler

from relcore.examples import bundled

_CLOSED_ROUTES = ("/voila/api/contents", "/voila/tree")


class Apps(Voila):
    """Voila without its listings of files."""

    def init_handlers(self) -> list[Any]:
        """The index notebook takes the place of the folder listing."""
        index = {"url": f"{self.base_url}voila/render/index.ipynb", "permanent": False}
        return [
            (route[0], web.RedirectHandler, index) if route[1] is TornadoVoilaTreeHandler else route
            for route in super().init_handlers()
            if not any(closed in route[0] for closed in _CLOSED_ROUTES)
        ]


def serve(host: str, port: int | None, browser: bool, visitors: int, more: Sequence[str]) -> None:
    """Serve until interrupted. ``more`` is passed on to Voila's command line."""

    def admit(request: Any, notebook: Any, cwd: str) -> Any:
        if len(request.kernel_manager.list_kernel_ids()) >= visitors:
            raise web.HTTPError(503, reason="The server is full. Try again in a few minutes.")
        return notebook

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
        prelaunch_hook=admit,
    )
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
