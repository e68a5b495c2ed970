"""Declares a libFuzzer target."""

load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library", "cc_test")

def fuzz_target(name, deps):
    """Declares `NAME_fuzzer` from NAME.cc, and `NAME_test`, which replays fuzz/corpus/NAME.

    Args:
      name: The target's name.
      deps: What NAME.cc uses.
    """
    cc_library(
        name = name,
        srcs = ["targets/%s.cc" % name],
        deps = deps + [":target"],
        alwayslink = True,
    )

    # Only clang can link it: build with --config=asan.
    cc_binary(
        name = name + "_fuzzer",
        linkopts = ["-fsanitize=fuzzer"],
        tags = ["manual"],
        deps = [name],
    )
    cc_test(
        name = name + "_test",
        size = "small",
        data = native.glob(["corpus/%s/*" % name]),
        env = {"CORPUS": "fuzz/corpus/" + name},
        deps = [name, ":corpus_test"],
    )
