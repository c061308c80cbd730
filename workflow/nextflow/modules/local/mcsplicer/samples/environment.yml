channels:
  - conda-forge
  - bioconda
dependencies:
  - bioconda::mcsplicer=0.1.0
