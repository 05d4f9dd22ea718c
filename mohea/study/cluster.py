"""Handing tasks to Dask: a cluster on this machine, or one that is already running."""

import json
import logging
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager

import dask
from dask.system import CPU_COUNT
from distributed import Client, Future, LocalCluster, as_completed
from distributed.comm.addressing import get_address_host_port

from fjsp.errors import InputError
from mohea.study.runs import FailedRun, StudyRun
from mohea.study.tasks import Task
from mohea.study.worker import perform

LOOPBACK = "127.0.0.1"  # a local cluster listens here only
CONNECT_SECONDS = 10  # how long a scheduler may take to answer

# Nobody looks at a local cluster, so it need not serve pages or spend the runs' CPU on watching itself.
_NO_MONITORING = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
}


@contextmanager
def connect(scheduler: str | None, cores: int | None = None) -> Iterator[Client]:
    """A client of the scheduler at that address, or else of a cluster of our own with a thread for each core."""
    if scheduler is not None:
        with _client_of(scheduler) as client:
            yield client
        return
    with (
        dask.config.set(_NO_MONITORING),
        _local_cluster(cores) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        try:
            yield client
        except BaseException:
            for worker in cluster.workers.values():  # or Ctrl-C would wait for runs that nobody will store
                cluster.sync(worker.close, executor_wait=False)
            raise


def _local_cluster(cores: int | None) -> LocalCluster:
    return LocalCluster(
        host=LOOPBACK,
        protocol="tcp",
        dashboard_address=f"{LOOPBACK}:0",  # Dask opens this port even without a dashboard; 0 is any free one
        worker_dashboard_address=f"{LOOPBACK}:0",  # or the worker of Dask 2024.8 listens on every interface
        scheduler_kwargs={"dashboard": False},
        processes=False,  # a run's work is done in subprocesses, so threads are enough to watch them
        n_workers=1,
        threads_per_worker=min(cores or CPU_COUNT, CPU_COUNT),
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _client_of(scheduler: str) -> Client:
    # The address is checked first, as a Client that fails on a malformed one cannot be closed.
    try:
        get_address_host_port(scheduler, strict=False)
    except (ValueError, NotImplementedError):
        raise InputError(f"{scheduler!r} is not a scheduler's address, such as tcp://HOST:8786") from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # a lost scheduler is ours to report
    try:
        return Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise OSError(f"no Dask scheduler answers at {scheduler}") from None


def carry_out(client: Client, tasks: Sequence[Task]) -> Iterator[tuple[Task, StudyRun | FailedRun]]:
    """Each task with its outcome, as it ends. Earlier tasks start first, and Dask repeats those of a dead worker."""
    task_of = {}
    for position, task in enumerate(tasks):
        future = client.submit(perform, task.request(), pure=False, priority=-position)
        task_of[future] = task
    for future in as_completed(task_of, loop=client.loop):
        yield task_of.pop(future), _outcome_of(future)


def _outcome_of(future: "Future[str]") -> StudyRun | FailedRun:
    try:
        return StudyRun.from_json(json.loads(future.result()))
    except CancelledError:
        return FailedRun("the scheduler was lost, or cancelled the run")
    except Exception as error:  # whatever ended this run must not end the others
        return FailedRun(str(error) or type(error).__name__)
