# shellcheck shell=bash
# Sourced by the other scripts. Installs the Debian packages that a job needs and that are missing.

# Debian's python3-* packages are seen only by Debian's own interpreter.
debian_python() {
    if [[ -x /usr/bin/python3 ]]; then /usr/bin/python3 "$@"; else python3 "$@"; fi
}

packages_for() {
    case $1 in
        build) echo g++ cmake ninja-build pkg-config libboost-dev libcli11-dev libeigen3-dev \
            libfmt-dev libhts-dev libspdlog-dev libxlsxwriter-dev nlohmann-json3-dev zlib1g-dev ;;
        test) echo bcftools libgmock-dev libgtest-dev python3 python3-openpyxl \
            samtools tabix vt-examples ;;
        browser) echo chromium chromium-driver fonts-liberation python3-selenium ;;
        workflow) echo dpkg-dev file groff-base multiqc python3-jsonschema python3-yaml \
            snakemake stringtie ;;
        lint) echo clang clang-format clang-tidy eslint node-css-tree tidy \
            flake8 mypy python3 shellcheck ;;
        *) echo "$1" ;;
    esac
}

# need JOB_OR_PACKAGE...
need() {
    local job package packages wanted=() missing=()
    for job in "$@"; do
        read -ra packages <<<"$(packages_for "$job")"
        wanted+=("${packages[@]}")
    done
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This system has no apt, so nothing is installed for you. Needed, by Debian's names:" >&2
        echo "  ${wanted[*]}" >&2
        return 0
    fi
    for package in "${wanted[@]}"; do
        # shellcheck disable=SC2016  # the format is dpkg's, not the shell's
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]})) || return 0

    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    if (($(id -u) != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing, and there is no sudo. Have an administrator run:" >&2
            echo "  apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo "${as_root[@]}")
    fi
    echo "Installing the missing packages: ${missing[*]}" >&2
    # One broken source should not stop an install that the others can serve.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
