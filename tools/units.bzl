"""Libraries that are quick to compile, and to compile against."""

load("@rules_cc//cc:defs.bzl", "cc_library")

def unit_library(name, units, srcs = [], **attributes):
    """A cc_library that compiles each group of sources as one file.

    Every source compiles alone too, but most of its compile time would go to the same headers and
    templates. The sources of one unit share their file-local names, so these must differ.

    Args:
      name: the name of the library.
      units: from a unit's name to the glob patterns of its sources. Tests are left out.
      srcs: private headers, and sources that compile alone.
      **attributes: the other attributes of the cc_library.
    """
    generated = []
    included = []
    for unit, patterns in units.items():
        files = native.glob(patterns, exclude = ["**/*_test.cc"], allow_empty = False)
        includes = ["#include \"%s/%s\"" % (native.package_name(), file) for file in files]
        target = "%s_%s_unit" % (name, unit)
        native.genrule(
            name = target,
            outs = [target + ".cc"],
            cmd = "echo '%s' > $@" % "\n".join(includes),
        )
        generated.append(target + ".cc")
        included.extend(files)
    cc_library(name = name, srcs = generated + srcs, textual_hdrs = included, **attributes)

def _objects_of(context):
    return [CcInfo(linking_context = context.attr.library[CcInfo].linking_context)]

objects_of = rule(
    doc = "A library's code without its files, so that a change to them compiles no user again.",
    implementation = _objects_of,
    attrs = {"library": attr.label(providers = [CcInfo])},
)
