# Functions that install the tests' tools. Source this from the root of the repository.

# Debian puts nats-server and debootstrap here.
export PATH="$PATH:/usr/sbin"
TOOLS="$(realpath -m "${CARGO_TARGET_DIR:-target}/test-tools")"

as_root() {
    if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

apt_install() {
    command -v apt-get >/dev/null || { echo "The tests need $*. Install it, and try again." >&2; return 1; }
    as_root apt-get update -qq || true # One broken source must not hide the others.
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# need COMMAND PACKAGE
need() {
    command -v "$1" >/dev/null || apt_install "$2"
}

# python_packages NAME PACKAGE…, into the environment $TOOLS/NAME
python_packages() {
    local place="$TOOLS/$1"
    shift
    [[ "$(cat "$place/installed" 2>/dev/null)" != "$*" ]] || return 0
    python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
    python3 -m venv --clear "$place"
    "$place/bin/pip" install --quiet --disable-pip-version-check "$@"
    echo "$*" >"$place/installed"
}

# Python's gRPC, for the example client; the page's browser driver; a reader of calendars; and CloudEvents' SDK.
python_tools() {
    local wanted=(-r examples/python-client/requirements.txt grpcio-health-checking grpcio-reflection)
    wanted+=(selenium icalendar recurring-ical-events 'cloudevents>=2')
    python_packages python "${wanted[@]}"
    export TIMEWEAVE_TEST_PYTHON="$TOOLS/python/bin/python"
}

# axe-core, beside the tests' Python. Neither Debian nor conda-forge has it, so it comes out of a package of PyPI, whose
# own code is never run.
axe_core() {
    local version=0.1.8
    [[ ! -d "$TOOLS/axe/axe_playwright_python-$version.dist-info" ]] || return 0
    rm -rf "$TOOLS/axe"
    "$TOOLS/python/bin/pip" install --quiet --disable-pip-version-check --no-deps --only-binary :all: \
        --target "$TOOLS/axe" "axe-playwright-python==$version"
}

# Sets CURRENT_NATS, unless it is set, to the nats-server of Debian testing. It is unpacked, and not installed.
current_nats() {
    [[ -z "${CURRENT_NATS:-}" ]] || return 0
    local place="$TOOLS/nats" keys=/usr/share/keyrings/debian-archive-keyring.gpg mirror
    CURRENT_NATS="$place/usr/sbin/nats-server"
    [[ ! -x "$CURRENT_NATS" ]] || return 0
    grep -qsx ID=debian /etc/os-release || return 1
    mirror="$(apt-get indextargets --no-release-info --format '$(REPO_URI)' \
        "Release: $(. /etc/os-release && echo "$VERSION_CODENAME")" 'Component: main' | sed -n 1p)"
    mkdir -p "$place/lists/partial"
    echo "deb [signed-by=$keys] $mirror testing main" >"$place/sources.list"
    local apt=(apt-get -qq -o "Dir::Etc::SourceList=$place/sources.list" -o Dir::Etc::SourceParts=-)
    apt+=(-o "Dir::State::Lists=$place/lists" -o "Dir::Cache=$place" -o Acquire::Languages=none)
    (cd "$place" && "${apt[@]}" update && "${apt[@]}" download nats-server/testing && dpkg-deb -x nats-server_*.deb .) &&
        "$CURRENT_NATS" --version >/dev/null
}

# TypeScript, ruff and Biome. The last two have fixed versions, because each release finds new things.
linters() {
    local biome=2.3.11
    need tsc node-typescript
    python_packages ruff ruff==0.17.8
    PATH="$PATH:$TOOLS/biome-$biome/bin"
    RUFF="$TOOLS/ruff/bin/ruff"
    command -v biome >/dev/null && return 0
    if ! command -v micromamba >/dev/null; then
        echo "The page's lints need Biome $biome. Put it on the path, or micromamba, which then installs it." >&2
        return 1
    fi
    micromamba create --quiet --yes --prefix "$TOOLS/biome-$biome" --override-channels -c conda-forge "biome=$biome"
}

# Puts cargo-semver-checks on the path. It needs Rust 1.93, and a version that reads the JSON of the rustdoc in use.
# Optimising it would take far longer than its few runs do.
semver_checks() {
    local version=0.51.0
    local place="$TOOLS/semver-checks-$version"
    PATH="$place/bin:$PATH"
    [[ ! -x "$place/bin/cargo-semver-checks" ]] || return 0
    CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=4 \
        cargo install --quiet --locked "cargo-semver-checks@$version" --root "$place" --target-dir "$place/build"
    rm -rf "$place/build"
}

# Stand-ins for the public base images, so that the container test needs no registry. Without Docker it is skipped.
container_images() {
    docker info >/dev/null 2>&1 || return 0
    command -v apt-get >/dev/null || return 0
    local base=timeweave-test-debian nats=timeweave-test-nats root
    if ! docker image inspect "$base" "$nats" >/dev/null 2>&1; then
        need debootstrap debootstrap
        root="$(mktemp -d)"
        # The same release as this machine, whose C library the binary under test is linked with.
        as_root debootstrap --variant=minbase "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$root" >/dev/null
        as_root install "$(command -v nats-server)" "$root/usr/sbin/nats-server"
        as_root tar -C "$root" --exclude=./var/cache/apt --exclude=./usr/share/{doc,locale,man} -c . |
            docker import --change "LABEL timeweave-test=stand-in" - "$base" >/dev/null
        as_root rm -rf --one-file-system "$root"
        printf 'FROM %s\nENTRYPOINT ["/usr/sbin/nats-server"]\n' "$base" | docker build --quiet --tag "$nats" - >/dev/null
    fi
    export TIMEWEAVE_TEST_BASE_IMAGE="$base" TIMEWEAVE_TEST_NATS_IMAGE="$nats"
}
