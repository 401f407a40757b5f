import asyncio

from hbp_engine.runtime.limiter import LeasedSemaphore


async def test_turns_are_taken_in_order_and_one_that_hangs_holds_nobody_up():
    gate, log, hang = LeasedSemaphore(places=1, lease=0.2), [], asyncio.Event()

    async def work(name):
        async with gate.turn():
            log.append(f"{name} in")
            await (hang.wait() if name == "hung" else asyncio.sleep(0))
            log.append(f"{name} out")

    hung = asyncio.create_task(work("hung"))
    await asyncio.gather(work("a"), work("b"))
    hang.set()
    await hung
    assert log == ["hung in", "a in", "a out", "b in", "b out", "hung out"]
    log.clear()
    await asyncio.gather(work("a"), work("b"))
    assert log == ["a in", "a out", "b in", "b out"]
