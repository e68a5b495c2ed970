workspace(name = "dexspec")

# Bazel would download these three even for a plain build. Local stand-ins keep it offline.
local_repository(
    name = "rules_cc",
    path = "tools/rules_cc",
)

local_repository(
    name = "rules_java",
    path = "/usr/share/bazel/rules/java",
)

local_repository(
    name = "remote_coverage_tools",
    path = "tools/coverage_tools",
)
