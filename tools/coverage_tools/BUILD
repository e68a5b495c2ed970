[
    sh_binary(
        name = name,
        srcs = ["merge.sh"],
        visibility = ["//visibility:public"],
    )
    for name in [
        "lcov_merger",
        "coverage_report_generator",
    ]
]
