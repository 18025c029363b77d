"""A Dask scheduler, or given its address a worker, on loopback. It prints its own address."""

import asyncio
import sys

import dask
from distributed import Scheduler, Worker

LOOPBACK = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}


def stay_on_loopback(event, arguments):
    address = arguments[1] if event in ("socket.connect", "socket.bind") else None
    if isinstance(address, tuple) and address[0] != "127.0.0.1":
        raise RuntimeError(f"{event} to {address}")


async def serve(*scheduler):
    async with (
        Worker(*scheduler, nthreads=1, **LOOPBACK)
        if scheduler
        else Scheduler(port=0, **LOOPBACK) as node
    ):
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    sys.addaudithook(stay_on_loopback)
    dask.config.set({f"distributed.{node}.http.routes": [] for node in ("scheduler", "worker")})
    asyncio.run(serve(*sys.argv[1:]))
