"""Answers SMT-LIB scripts with Z3 or cvc5: python peer.py NAME SECONDS fresh|reuse

It first prints the solver's version. A request is a line with a count of bytes, then a script of
that size. A reply is one line: the seconds from making the solver to its answer, then its output.
"""

import resource
import sys
import time
from collections.abc import Callable

Ask = Callable[[str], str]

# Solvers whose teardown waits until the clock has been read.
finished: list[object] = []


def z3_peer(milliseconds: int, fresh: bool) -> tuple[str, Ask]:
    import z3

    z3.set_param("timeout", milliseconds)
    shared = z3.Context()

    def ask(script: str) -> str:
        nonlocal shared
        context = z3.Context() if fresh else shared
        finished.append(context)
        try:
            scoped = script if fresh else f"(push){script}(pop)"
            return z3.Z3_eval_smtlib2_string(context.ref(), scoped)
        except z3.Z3Exception as error:
            shared = z3.Context()
            return error.value.decode(errors="replace")

    return z3.get_version_string(), ask


def cvc5_peer(milliseconds: int, fresh: bool) -> tuple[str, Ask]:
    import cvc5

    def ask(script: str) -> str:
        solver = cvc5.Solver(cvc5.TermManager())
        solver.setOption("strings-exp", "true")
        solver.setOption("tlimit-per", str(milliseconds))
        solver.setOption("produce-models", str("(get-value" in script).lower())
        solver.setLogic("QF_SLIA")
        parser = cvc5.InputParser(solver)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "input")
        finished.append(parser)
        output = ""
        while not (command := parser.nextCommand()).isNull():
            output += command.invoke(solver, parser.getSymbolManager())
        return output

    return cvc5.__version__, ask


def main() -> None:
    name, seconds, mode = sys.argv[1:]
    resource.setrlimit(resource.RLIMIT_DATA, (3 << 30, 3 << 30))
    peer = {"z3": z3_peer, "cvc5": cvc5_peer}[name]
    version, ask = peer(round(1000 * float(seconds)), mode == "fresh")
    print(version, flush=True)
    while size := sys.stdin.buffer.readline():
        script = sys.stdin.buffer.read(int(size)).decode()
        start = time.perf_counter()
        try:
            output = ask(script)
        except Exception as error:
            output = f"(error {error})"
        elapsed = time.perf_counter() - start
        # After the reply, this would compete with the next solver to be timed.
        finished.clear()
        print(elapsed, *output.splitlines(), flush=True)


main()
