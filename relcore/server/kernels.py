"""One kernel for each visitor, up to a limit, and one more that is ready for the next."""

import asyncio
import os
import uuid
from typing import Any

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado import web
from traitlets import Integer

_WARM_UP = "--IPKernelApp.exec_lines=import relcore.ui"
_REFILL_AFTER = 2.5
"""Seconds in which the page that took the spare kernel has the processor to itself."""


class VisitorKernels(AsyncMappingKernelManager):
    """The spare has only imported relcore. No kernel serves two pages."""

    max_visitors = Integer(30).tag(config=True)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._starting: set[str] = set()
        self._spare: tuple[str, asyncio.Future[str]] | None = None
        self._closed = False

    def warm_up(self) -> None:
        """Start a spare kernel, if there is none."""
        if self._spare is None and not self._closed:
            name = str(uuid.uuid4())
            start = super().start_kernel(
                kernel_id=name, env=dict(os.environ), extra_arguments=[_WARM_UP]
            )
            self._spare = name, asyncio.ensure_future(start)

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        """A place is taken before anything is awaited, so visitors who come at once are counted."""
        taken = self._starting.union(self.list_kernel_ids())
        if sum(not self._is_spare(name) for name in taken) >= self.max_visitors:
            raise web.HTTPError(503, reason="The server is full. Try again in a few minutes.")
        if self._spare and options.get("kernel_name") == self.default_kernel_name:
            (name, started), self._spare = self._spare, None
        else:
            name = str(uuid.uuid4())
            started = asyncio.ensure_future(super().start_kernel(kernel_id=name, **options))
        self._starting.add(name)
        asyncio.get_running_loop().call_later(_REFILL_AFTER, self.warm_up)
        try:
            return await started
        finally:
            self._starting.discard(name)

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        if not self._is_spare(kernel_id):
            await super().cull_kernel_if_idle(kernel_id)

    async def shutdown_all(self, now: bool = False) -> None:  # type: ignore[override]
        self._closed = True
        await super().shutdown_all(now)

    def _is_spare(self, name: str) -> bool:
        return self._spare is not None and name == self._spare[0]
