"""Compiles several source files as one translation unit."""

def units(name, groups):
    """Makes a filegroup of generated sources, each of which includes one group of files.

    Every file of the engine compiles alone, but most of its compile time would go to the same
    headers. Compiling related files together also lets the compiler inline across them.

    Args:
      name: the name of the filegroup.
      groups: from a unit's name to the files of this package that it includes.
    """
    for unit, files in groups.items():
        includes = ["#include \"%s/%s\"" % (native.package_name(), file) for file in files]
        native.genrule(
            name = unit + "_unit",
            outs = [unit + "_unit.cc"],
            cmd = "echo '%s' > $@" % "\n".join(includes),
        )
    native.filegroup(
        name = name,
        srcs = [unit + "_unit.cc" for unit in groups],
    )
