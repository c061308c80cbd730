{% set version = "0.1.0" %}

package:
  name: mcsplicer
  version: {{ version }}

# For Bioconda itself, give the `url` and `sha256` of a release's archive in place of the path.
source:
  path: ../..

build:
  number: 0
  run_exports:
    - {{ pin_subpackage("mcsplicer", max_pin="x.x") }}
  skip: true  # [not linux]

requirements:
  build:
    - {{ compiler("cxx") }}
    - {{ stdlib("c") }}
    - cmake >=3.22
    - ninja
    - pkg-config
  host:
    - bzip2  # htslib's pkg-config file asks for it, and for xz
    - cli11
    - eigen >=3.4,<3.5
    - fmt
    - htslib >=1.16
    - libboost-devel
    - libxlsxwriter
    - nlohmann_json
    - spdlog
    - xz
    - zlib

test:
  commands:
    - mcsplicer --version | grep -F {{ version }}
    - cd "$PREFIX/share/mcsplicer/data" && mcsplicer quant -a genes.gtf control1.bam | grep -c acceptor

about:
  # The method's paper. For Bioconda itself, give the repository that holds the release.
  home: https://doi.org/10.1093/bioinformatics/btab050
  license: MIT
  license_family: MIT
  license_file: LICENSE
  summary: Splice-site usage, with intervals, from aligned RNA-seq reads
