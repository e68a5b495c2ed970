"""The macro with which another workspace tests its own implementation."""

def dexspec_conformance_test(
        name,
        adapter,
        traces = [],
        args = [],
        data = [],
        program = "@dexspec//cli:dexspec",
        **attributes):
    """Declares a test that runs `dexspec conform` against a binary.

    Args:
      name: The test's name.
      adapter: An executable target that speaks the adapter protocol.
      traces: Trace files to replay in place of the built-in suite.
      args: Further arguments of `dexspec conform`.
      data: Files that `args` name.
      program: The dexspec binary. Name an installed one to save building it.
      **attributes: Passed on to the test, such as `size` and `tags`.
    """
    suite = ["@dexspec//conformance:traces", "@dexspec//:LICENSE"]
    native.sh_test(
        name = name,
        srcs = ["@dexspec//tools:conformance_test.sh"],
        args = [
            "$(rootpath @dexspec//:LICENSE)",
            "$(rootpath %s)" % program,
            "$(rootpath %s)" % adapter,
        ] + args + ["$(rootpaths %s)" % trace for trace in traces],
        data = [program, adapter] + suite + traces + data,
        **attributes
    )
