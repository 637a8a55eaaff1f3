# What the scripts in this folder share.

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# Installs those of these Debian packages that are missing.
need_packages() {
  local name missing=()
  for name in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$name" 2>/dev/null) == installed ]] || missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Installs what Debian lacks from conda-forge, into a folder: from_conda_forge FOLDER PACKAGE…
from_conda_forge() {
  if ! command -v micromamba >/dev/null; then
    echo "micromamba is not on the PATH. Install it first: this needs ${*:2} from conda-forge." >&2
    return 1
  fi
  micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$@"
}
